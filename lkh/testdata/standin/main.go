// Standin takes the place of LKH-3 in tests. It reads the same files, refuses what
// LKH-3 refuses, and searches a little. A script beside it makes it misbehave.
package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// script is read from script.json.
type script struct {
	// Acts are played in turn, one a call, and then again. "" is an honest call.
	Acts []string
	// Real, if set, is the program that makes the honest calls.
	Real string
}

func main() {
	if os.Args[1] == "sleep" {
		time.Sleep(time.Minute)
		return
	}
	home := filepath.Dir(os.Args[0])
	s := script{Acts: []string{""}}
	act := ""
	if content, err := os.ReadFile(filepath.Join(home, "script.json")); err == nil {
		check(json.Unmarshal(content, &s))
		act = s.Acts[takeTurn(home)%len(s.Acts)]
	}
	if act == "" && s.Real != "" {
		cmd := exec.Command(s.Real, os.Args[1:]...)
		cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
		check(cmd.Run())
		return
	}
	play(act, readProblem(os.Args[1]))
}

func play(act string, p *problem) {
	tour := p.firstTour()
	switch act {
	case "":
		p.search(tour)
	case "echo":
		p.report("TOUR_FILE", tour, "-1\nEOF\n")
	case "crash":
		fail("the stand-in crashed \x1b[31mon purpose")
	case "hang":
		time.Sleep(time.Minute)
	case "linger":
		p.search(tour)
		time.Sleep(time.Minute)
	case "spawn":
		child := exec.Command(os.Args[0], "sleep")
		child.Stdout = os.Stdout
		check(child.Start())
		time.Sleep(time.Minute)
	case "flood":
		for range 2000 {
			fmt.Print(strings.Repeat("noise ", 1000))
		}
		fail("enough")
	case "hog":
		// The limit comes a moment after the start. Memory that is not touched is not used.
		for range 600 {
			fmt.Println(len(make([]byte, 3<<30+len(tour))))
			time.Sleep(100 * time.Millisecond)
		}
		fail("there was no limit")
	case "environment":
		fail("token=[%s]", os.Getenv("SPLITROUTE_TOKEN"))
	case "nothing":
	case "half":
		p.report("TOUR_FILE", tour[:len(tour)/2], "")
	case "twice":
		p.report("TOUR_FILE", append(tour[1:], tour[1]), "-1\nEOF\n")
	case "overload":
		for i := range tour {
			tour[i] = i + 1
		}
		p.report("TOUR_FILE", tour, "-1\nEOF\n")
	default:
		fail("no such act: %s", act)
	}
}

// takeTurn numbers this call by creating the first free file of a series.
func takeTurn(home string) int {
	for n := 0; ; n++ {
		file, err := os.OpenFile(filepath.Join(home, "call-"+strconv.Itoa(n)), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
		if !os.IsExist(err) {
			check(err)
			check(file.Close())
			return n
		}
	}
}

func check(err error) {
	if err != nil {
		fail("%v", err)
	}
}

func fail(format string, args ...any) {
	fmt.Fprintf(os.Stderr, "\n*** Error ***\n"+format+"\n", args...)
	os.Exit(1)
}
