if is_owned(key('prediction', given.id)) then cancel_prediction(given.id) end
return 1
