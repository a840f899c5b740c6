if not is_owned(key('prediction', given.id)) then return 0 end
delete_prediction(given.id)
return 1
