return leave_answer('succeeded')
