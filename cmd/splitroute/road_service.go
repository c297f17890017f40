package main

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/splitroute/splitroute/internal/roads"
	"github.com/splitroute/splitroute/server"
)

// The value of --osrm or --valhalla is a URL and then settings, each after a comma.
// It may hold credentials, so it is parsed after the flags, whose errors quote it.

const (
	roadSettings  = "mode, block, calls and timeout"
	truckSettings = "height, width and length in metres, and weight and axle-load in tonnes"
)

var (
	roadSetting = regexp.MustCompile(`^(.*),([a-z_-]+)=([^,@&]*)$`)
	bareURL     = regexp.MustCompile(`^https?://[^/?#@]*/?$`)
	namedURL    = regexp.MustCompile(`^([^:/=]*)=(.*)$`)
)

func parseRoadService(service, value string) (server.RoadProfile, error) {
	p := server.RoadProfile{Service: service, URL: value}
	for {
		match := roadSetting.FindStringSubmatch(p.URL)
		if match == nil {
			break
		}
		p.URL = match[1]
		if err := setRoadSetting(&p, match[2], match[3]); err != nil {
			return p, badInputf("--%s: %s: %w", service, match[2], err)
		}
	}
	if strings.Contains(p.URL, ",") {
		return p, badInputf("--%s: each setting after the URL is like ,NAME=VALUE, with a decimal point; write a comma within the URL as %%2C", service)
	}
	if err := roads.Config(p).Check(); err != nil {
		return p, badInputf("--%s: %w", service, err)
	}
	return p, nil
}

// withoutCredentials returns the value of --osrm or --valhalla with the word URL in
// place of a URL that is more than a scheme and a host.
func withoutCredentials(value string) string {
	url, _, _ := strings.Cut(value, ",")
	if bareURL.MatchString(url) {
		return value
	}
	return "URL" + strings.TrimPrefix(value, url)
}

func setRoadSetting(p *server.RoadProfile, name, value string) (err error) {
	dimensions := map[string]*float64{"height": &p.Height, "width": &p.Width, "length": &p.Length, "weight": &p.Weight, "axle-load": &p.AxleLoad}
	counts := map[string]*int{"block": &p.Block, "calls": &p.Calls}
	switch {
	case dimensions[name] != nil:
		if *dimensions[name], err = strconv.ParseFloat(value, 64); err != nil || *dimensions[name] <= 0 {
			return errors.New("must be a number above 0: " + truckSettings)
		}
	case counts[name] != nil:
		if *counts[name], err = strconv.Atoi(value); err != nil || *counts[name] <= 0 {
			return errors.New("must be a whole number above 0")
		}
	case name == "timeout":
		if p.Timeout, err = time.ParseDuration(value); err != nil || p.Timeout <= 0 {
			return errors.New("must be a time above 0, such as 30s or 5m")
		}
	case name == "mode":
		p.Mode = value
	default:
		return fmt.Errorf("is no setting; there are %s, and for Valhalla %s", roadSettings, truckSettings)
	}
	return nil
}

// profileFlags name the road profiles of a server or worker.
type profileFlags struct{ osrm, valhalla []string }

func (f *profileFlags) add(flags *pflag.FlagSet) {
	flags.StringArrayVar(&f.osrm, roads.OSRM, nil, "offer an OSRM service as a road profile, `NAME=URL` (repeatable)")
	flags.StringArrayVar(&f.valhalla, roads.Valhalla, nil, "offer a Valhalla service as a road profile, `NAME=URL`; for a truck add ,height=3.8,weight=18 (repeatable)")
}

// profiles takes spaces to separate profiles too, so that one variable holds several.
func (f *profileFlags) profiles() (map[string]server.RoadProfile, error) {
	profiles := map[string]server.RoadProfile{}
	for service, values := range map[string][]string{roads.OSRM: f.osrm, roads.Valhalla: f.valhalla} {
		for value := range strings.FieldsSeq(strings.Join(values, " ")) {
			name := service
			if match := namedURL.FindStringSubmatch(value); match != nil {
				name, value = match[1], match[2]
			}
			profile, err := parseRoadService(service, value)
			if err != nil {
				return nil, err
			}
			if err := roads.CheckName(name); err != nil {
				return nil, badInputf("--%s: %w", service, err)
			}
			if _, taken := profiles[name]; taken {
				return nil, badInputf("two road profiles are named %s: give each its own, as NAME=URL", name)
			}
			profiles[name] = profile
		}
	}
	return profiles, nil
}
