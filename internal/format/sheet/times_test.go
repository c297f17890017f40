package sheet_test

import "testing"

func TestWindowsInOneCell(t *testing.T) {
	samples := map[string]sample{}
	for cell, want := range map[string]string{
		"7:00-9:00; 15:00-16:30":              "windows:[{start:420,end:540},{start:900,end:990}]",
		"15:00-16:00 or 7am-9am":              "windows:[{start:420,end:540},{start:900,end:960}]",
		"7:00-9:00/8:00-10:00":                "window:{start:420,end:600}",
		"2:00-5:00 PM":                        "window:{start:840,end:1020}",
		"11-1pm":                              "window:{start:660,end:780}",
		"8-12h":                               "window:{start:480,end:720}",
		"between 9:00 and noon":               "window:{start:540,end:720}",
		"Morning":                             "window:{end:720}",
		"PM":                                  "window:{start:720}",
		"by 11:30":                            "window:{end:690}",
		"not before 3 pm":                     "window:{start:900}",
		"(480, 600)":                          "window:{start:480,end:600}",
		"2026-05-04 08:00 - 2026-05-04 09:00": "window:{start:480,end:540}",
		"any time":                            "demand:4}",
	} {
		samples[cell] = sample{orders: oneOrder("Slot", `"`+cell+`"`), options: timed, has: has(want)}
	}
	run(t, samples)
}

func TestTimes(t *testing.T) {
	const both = "windows:[{start:420,end:540},{start:900,end:960}]"
	run(t, map[string]sample{
		"a second pair":        {orders: oneOrder("tw1_start,tw1_end,tw2_start,tw2_end", "7:00,9:00,15:00,16:00"), options: timed, has: has(both)},
		"the same pair again":  {orders: oneOrder("From,To,From,To", "7:00,9:00,15:00,16:00"), options: timed, has: has(both)},
		"morning and evening":  {orders: oneOrder("AM open,AM close,PM open,PM close", "7:00,9:00,15:00,16:00"), options: timed, has: has(both)},
		"open and close":       {orders: oneOrder("WindowOpen,WindowClose", "5,50"), options: "capacity=9", has: has("window:{start:5,end:50}")},
		"min and max":          {orders: oneOrder("tw_min,tw_max", "5,50"), options: "capacity=9", has: has("window:{start:5,end:50}")},
		"a header of two rows": {orders: "Name,X,Y,Qty,Window,|,,,,From,To|Depot,0,0,,,|Inn,3,4,4,7:00,9:00", options: timed, has: has("window:{start:420,end:540}")},
		"two kinds of window":  {orders: oneOrder("Opens,Deliver from", "7:00,9:00"), options: timed, asks: "could be the start"},
		"a place named From":   {orders: oneOrder("From,Earliest", "Leeds,9:00"), options: timed, has: has("window:{start:540}")},
		"words for a time":     {orders: oneOrder("Deliver by", "teatime"), options: timed, asks: "neither a number nor a time"},
		"times under any name": {orders: oneOrder("Gate shuts", "15:00"), options: timed, asks: "looks like a rule"},
		"a vague time":         {orders: oneOrder("Delivery time", "15:00"), options: timed, asks: "does not say which time"},
		"when it was ordered":  {orders: oneOrder("Order time,Created at", "15:00,2026-05-01 10:00"), options: timed, lacks: "window"},
		"a release":            {orders: oneOrder("Ready at depot", "10:30"), options: timed, has: has("releaseTime:630")},
		"whose availability":   {orders: oneOrder("Available from", "10:30"), options: timed, asks: "when the goods can be loaded"},

		"seconds":            {orders: onEarth("From,To,Service", "32400,36000,300"), options: timed, asks: "--times-in seconds"},
		"seconds, said":      {orders: onEarth("From,To,Service", "32400,36000,300"), options: timed + " times-in=seconds", has: has("window:{start:540,end:600},serviceTime:5")},
		"Unix times":         {orders: onEarth("From,To", "1777885200,1777888800"), options: timed, asks: "--times-in seconds"},
		"Unix times, said":   {orders: onEarth("From,To", "1777885200,1777888800"), options: timed + " times-in=s", has: has("window:{start:540,end:600}", "clockTimes")},
		"no colon":           {orders: onEarth("From,To", "800,1330"), options: timed, asks: "--times-in clock"},
		"no colon, said":     {orders: onEarth("From,To", "800,1330"), options: timed + " times-in=clock", has: has("window:{start:480,end:810}")},
		"a point":            {orders: oneOrder("From,To", "8.30,12.00"), options: timed, asks: "--times-in clock"},
		"a point, said":      {orders: oneOrder("From,To", "8.3,12"), options: timed + " times-in=clock", has: has("window:{start:510,end:720}")},
		"hours, said":        {orders: onEarth("From,To,Service", "8.5,12,10"), options: timed + " times-in=hours", has: has("window:{start:510,end:720},serviceTime:10")},
		"minutes stay":       {orders: onEarth("From,To", "600,900|Bar,1,1,1,0,9999"), options: timed, has: has("window:{start:600,end:900}")},
		"dates in UTC":       {orders: oneOrder("From,To", "2026-05-04T07:00:00Z,2026-05-04T09:00:00.000Z"), options: timed, has: has("window:{start:420,end:540}")},
		"the clocks go back": {orders: oneOrder("From,To", "2026-10-25T01:00+02:00,2026-10-25T04:00+01:00"), options: timed, has: has("window:{start:60,end:300}"), note: "offsets"},
		"over midnight":      {orders: oneOrder("From,To", "2026-05-04 22:00,2026-05-05 02:00"), options: timed, has: has("window:{start:1320,end:1560}")},

		"unloading":           {orders: oneOrder("Offload (mins)", "12"), options: timed, has: has("serviceTime:12")},
		"for each unit":       {orders: oneOrder("Service,Minutes per unit", "5,2"), options: timed, has: has("serviceTime:5", "serviceTimePerAmount:2")},
		"for each of another": {orders: oneOrder("Weight (kg),Unload (min/t)", "2000,6"), options: timed, has: has("serviceTimePerAmount:3")},
		"units in an hour":    {orders: oneOrder("Unloading (pallets/h)", "30"), options: timed, has: has("serviceTimePerAmount:2")},
		"days of unloading":   {orders: oneOrder("Service", "72h"), options: timed, asks: `column "Service": "72h" is 72 hours`},
		"a service level":     {orders: oneOrder("Service", "express"), options: timed, asks: "if the column is not the service"},
		"service in seconds":  {orders: oneOrder("By,Service", "12:00,900"), options: timed, asks: "--column service:s=Service"},
		"loading at a depot":  {orders: "Name,X,Y,Qty,Loading time,Loading min/unit|Depot,0,0,,20,1.5|Inn,3,4,4,,", options: timed, has: has("loadingTime:20,loadingTimePerAmount:1.5")},
		"loading at an order": {orders: oneOrder("Loading time", "20"), options: timed, asks: "--column service=Loading time"},
	})
}
