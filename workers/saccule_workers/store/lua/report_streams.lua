-- What one key's streams have done in an API process since its last report.
list_streams(given.streams, 'XX')
charge(given.owner)
return 1
