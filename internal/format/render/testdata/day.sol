Route 1 "truck" vehicle 2: 0 - 1 ( 8 ) - 0 - 1 ( 3 ) - 0
Route 2 "van" vehicle 1: 0 - 2 ( 2 ) - 3 ( 1 )
Cost 369.875
