// Package schedule tells when a routine is due, by the wall clock of a time zone.
//
// A change of summer time is treated as in iCalendar (RFC 5545). A time that the clocks skip is read with the offset from
// before the change, so that 02:30 becomes 03:30. A time that comes twice counts only the first time.
package schedule

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"
	"time"
	_ "time/tzdata" // a robot may have no time zones of its own
)

const (
	day, minutesInDay = 24 * time.Hour, 24 * 60
	clockFormat       = "15:04"
)

// weekdays are in the order of time.Weekday.
var weekdays = []string{"sun", "mon", "tue", "wed", "thu", "fri", "sat"}

// Schedule is some times of day, on some days of the week.
type Schedule struct {
	At    []string `json:"at,omitempty" doc:"Times of day in the site's time zone, as 06:30"`
	Every int      `json:"every_minutes,omitempty" doc:"In place of at: a period, counted from midnight"`
	Days  []string `json:"days,omitempty" enum:"mon,tue,wed,thu,fri,sat,sun" doc:"Every day, if it is left out"`
}

// Check tells what is wrong with a schedule.
func (s Schedule) Check() error {
	const mostTimes = 96
	switch {
	case (len(s.At) == 0) == (s.Every == 0):
		return errors.New("a schedule needs either at or every_minutes")
	case s.Every < 0 || s.Every > minutesInDay:
		return fmt.Errorf("every_minutes must be from 1 to %d, not %d", minutesInDay, s.Every)
	case len(s.At) > mostTimes || len(s.Days) > len(weekdays):
		return fmt.Errorf("a schedule has up to %d times of day, and up to %d days", mostTimes, len(weekdays))
	}
	for _, at := range s.At {
		if _, err := time.Parse(clockFormat, at); err != nil {
			return fmt.Errorf("%.20q is not a time of day, such as 06:30", at)
		}
	}
	for _, name := range s.Days {
		if !slices.Contains(weekdays, name) {
			return fmt.Errorf("%.20q is not a day: the days are %s", name, strings.Join(weekdays, ", "))
		}
	}
	return nil
}

// String describes a schedule to a person.
func (s Schedule) String() string {
	text := "at " + strings.Join(s.At, ", ")
	if s.Every > 0 {
		text = fmt.Sprintf("every %d min", s.Every)
	}
	if len(s.Days) > 0 {
		text += " on " + strings.Join(s.Days, ", ")
	}
	return text
}

// Zone returns the time zone of an IANA name, or the computer's own for an empty name.
func Zone(name string) (*time.Location, error) {
	if name == "" {
		return time.Local, nil
	}
	zone, err := time.LoadLocation(name)
	if err != nil {
		return nil, fmt.Errorf("%.64q is not a time zone, such as Europe/Oslo or UTC", name)
	}
	return zone, nil
}

// Between yields the moments that are after one and no later than another, in order.
func (s Schedule) Between(after, until time.Time, zone *time.Location) iter.Seq[time.Time] {
	return func(yield func(time.Time) bool) {
		// Dates are counted in UTC, where all days are equally long. A skipped time may fall on the next day.
		year, month, first := after.In(zone).Date()
		for date := time.Date(year, month, first-1, 0, 0, 0, 0, time.UTC); !date.After(until.Add(day)); date = date.Add(day) {
			for _, t := range s.on(date, zone) {
				if !t.After(after) {
					continue
				}
				if after = t; t.After(until) || !yield(t) {
					return
				}
			}
		}
	}
}

// Next returns the first moment after another. It is zero only for a schedule that fails its Check.
func (s Schedule) Next(after time.Time, zone *time.Location) time.Time {
	for t := range s.Between(after, after.Add(8*day), zone) {
		return t
	}
	return time.Time{}
}

// on returns the moments of one date, in order.
func (s Schedule) on(date time.Time, zone *time.Location) (moments []time.Time) {
	if len(s.Days) > 0 && !slices.Contains(s.Days, weekdays[date.Weekday()]) {
		return nil
	}
	for _, at := range s.At {
		clock, _ := time.Parse(clockFormat, at)
		moments = append(moments, moment(date, 60*clock.Hour()+clock.Minute(), zone))
	}
	for minute := 0; s.Every > 0 && minute < minutesInDay; minute += s.Every {
		moments = append(moments, moment(date, minute, zone))
	}
	slices.SortFunc(moments, time.Time.Compare)
	return moments
}

// moment returns when a zone's clocks show a minute of a date. time.Date leaves its choice open at a change of summer time.
func moment(date time.Time, minute int, zone *time.Location) time.Time {
	shown := date.Add(time.Duration(minute) * time.Minute)
	offsetAt := func(t time.Time) time.Duration {
		_, seconds := t.In(zone).Zone()
		return time.Duration(seconds) * time.Second
	}
	before, after := offsetAt(shown.Add(-day)), offsetAt(shown.Add(day))
	if offsetAt(shown.Add(-before)) != before && offsetAt(shown.Add(-after)) == after {
		return shown.Add(-after).In(zone)
	}
	return shown.Add(-before).In(zone)
}
