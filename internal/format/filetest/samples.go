package filetest

// One small sample of each text format.
const (
	DIMACS = "2 10\n7 25\n0 0\n3 4\n-1.5 20\n"

	Solomon = `T1

VEHICLE
NUMBER     CAPACITY
   4         30

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE TIME

    0       5       5       0       0     900       0
    1       8       9      12     100     200      15
    2       1       2      35      50     400      15
    3       7       0       4       0     800      20
`

	VRPLIB = `NAME : tiny
TYPE : CVRPTW
DIMENSION : 3
VEHICLES : 4
CAPACITY : 10
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 4
3 6 18
DEMAND_SECTION
1 0
2 7
3 25
DEPOT_SECTION
1
-1
TIME_WINDOW_SECTION
1 0 500
2 10 50
3 20 400
SERVICE_TIME_SECTION
1 0
2 5
3 15
EOF
`

	JSON = `{
  "depots": [{"id": "d", "point": {}}],
  "customers": [
    {"id": "a]\"{", "point": {"x": 3, "y": 4}, "demand": 7},
    {"id": "b", "point": {"x": 6}, "demand": 25}
  ],
  "vehicleTypes": [{"capacity": 10}]
}
`

	CSV = `Name,Lat,Lon,Demand,From,To,Service
Depot,52.1,5.057,,05:30,17:00,
Café Noël,52.229,-5.5,1250.5,09:00,13:30,10
"Smith, Jones",51.9,5.25,20,,12:00,7.5
`
)

// Samples lists the text formats.
var Samples = []string{DIMACS, Solomon, VRPLIB, JSON, CSV}

// SampleOptions supply what the spreadsheet lacks.
const SampleOptions = "capacity=2000 speed=30"

// CSVInstance is what CSV means with SampleOptions.
const CSVInstance = `{
	"depots": [{"id": "Depot", "latLng": {"latitude": 52.1, "longitude": 5.057}, "window": {"start": 330, "end": 1020}}],
	"customers": [
		{"id": "Café Noël", "latLng": {"latitude": 52.229, "longitude": -5.5}, "demand": 1250.5,
		 "window": {"start": 540, "end": 810}, "serviceTime": 10},
		{"id": "Smith, Jones", "latLng": {"latitude": 51.9, "longitude": 5.25}, "demand": 20,
		 "window": {"end": 720}, "serviceTime": 7.5}],
	"vehicleTypes": [{"capacity": 2000}], "speed": 0.5, "unit": 0.1, "clockTimes": true}`

// Unplaced has no coordinates. The depot is not the first row,
// so the order of the rows is not that of a matrix.
const Unplaced = "id,demand\na,1\ndepot,0\nb,2\n"

// Solution is a plan for CSVInstance.
const Solution = `{"cost": 161.256, "travelCost": 160.256, "penaltyCost": 1,
	"unserved": [{"customerId": "Café Noël", "quantity": 0.5}],
	"routes": [
		{"depotId": "Depot", "endDepotId": "Depot", "load": 1020, "distance": 100, "startTime": 500, "endTime": 700.4, "visits": [
			{"customerId": "Smith, Jones", "quantity": 20, "distance": 12.34, "arrivalTime": 510, "startTime": 510},
			{"customerId": "Café Noël", "quantity": 1000, "distance": 5, "arrivalTime": 529.6, "startTime": 540}]},
		{"depotId": "Depot", "endDepotId": "Depot", "load": 250, "distance": 60.256, "startTime": 520, "endTime": 600, "visits": [
			{"customerId": "Café Noël", "quantity": 250, "distance": 30, "arrivalTime": 540, "startTime": 540}]}]}`
