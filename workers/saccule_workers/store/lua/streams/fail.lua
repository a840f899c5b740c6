return leave_answer('failed')
