package schedule

import (
	"strings"
	"testing"
	"time"
)

// The dates of the changes are those of the IANA database, and New York's answers are the examples of RFC 5545.
func TestTheMomentsOfASchedule(t *testing.T) {
	for _, test := range []struct {
		name, zone, after string
		hours             time.Duration
		schedule          Schedule
		want              string // in UTC
	}{
		{"a skipped time", "America/New_York", "2007-03-10 12:00", 48, Schedule{At: []string{"02:30"}}, "03-11 07:30, 03-12 06:30"},
		{"a time that comes twice", "America/New_York", "2007-11-03 12:00", 48, Schedule{At: []string{"01:30"}}, "11-04 05:30, 11-05 06:30"},
		{"the same east of Greenwich", "Europe/Oslo", "2026-10-24 12:00", 48, Schedule{At: []string{"02:30"}}, "10-25 00:30, 10-26 01:30"},
		{"the morning after", "Europe/Oslo", "2026-03-28 00:00", 48, Schedule{At: []string{"6:00"}}, "03-28 05:00, 03-29 04:00"},
		{"a period in spring", "Europe/Oslo", "2026-03-28 23:30", 3, Schedule{Every: 60}, "03-29 00:00, 03-29 01:00, 03-29 02:00"},
		{"a period in autumn", "Europe/Oslo", "2026-10-24 23:30", 3, Schedule{Every: 60}, "10-25 00:00, 10-25 02:00"},
		{"a change of half an hour", "Australia/Lord_Howe", "2026-10-03 00:00", 24, Schedule{At: []string{"02:15"}}, "10-03 15:45"},
		{"the zone's own weekday", "Pacific/Auckland", "2026-06-01 00:00", 168, Schedule{At: []string{"09:00", "08:00"}, Days: []string{"mon"}}, "06-07 20:00, 06-07 21:00"},
		{"not the moment itself", "UTC", "2026-06-01 06:00", 24, Schedule{At: []string{"06:00"}}, "06-02 06:00"},
	} {
		zone, err := Zone(test.zone)
		after, _ := time.Parse("2006-01-02 15:04", test.after)
		if err != nil || test.schedule.Check() != nil {
			t.Fatal(test.name, err, test.schedule.Check())
		}
		var got []string
		for moment := range test.schedule.Between(after, after.Add(test.hours*time.Hour), zone) {
			got = append(got, moment.UTC().Format("01-02 15:04"))
		}
		if next := test.schedule.Next(after, zone).UTC().Format("01-02 15:04"); strings.Join(got, ", ") != test.want || next != got[0] {
			t.Errorf("%s: want %s, and got %q, beginning with %s", test.name, test.want, got, next)
		}
	}
}

func TestBadSchedulesAreRefused(t *testing.T) {
	for _, s := range []Schedule{{}, {At: []string{"24:00"}}, {At: []string{"6"}}, {At: []string{"06:00"}, Every: 5}, {Every: -1}, {Every: 1441}, {Every: 5, Days: []string{"Monday"}}} {
		if s.Check() == nil {
			t.Errorf("%+v was accepted", s)
		}
	}
	if _, err := Zone("Europe/Atlantis"); err == nil {
		t.Error("an unknown zone was accepted")
	}
}
