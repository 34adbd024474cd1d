package job

import (
	"errors"
	"strings"
	"time"

	"github.com/robfig/cron/v3"
)

func parseCron(spec string, place *time.Location) (cron.Schedule, error) {
	// The library panics on a zone with nothing after it.
	if strings.Contains(spec, "TZ=") {
		return nil, errors.New("the time zone has a key of its own")
	}
	if every, ok := strings.CutPrefix(spec, "@every "); ok {
		if d, err := time.ParseDuration(every); err == nil && d < time.Second {
			return nil, errors.New("the interval is shorter than a second")
		}
	}
	schedule, err := cron.ParseStandard(spec)
	fields, timed := schedule.(*cron.SpecSchedule)
	if err != nil || !timed {
		return schedule, err
	}
	const everyHour = 1<<24 - 1
	if fields.Location = time.UTC; fields.Next(time.Unix(0, 0)).IsZero() {
		return nil, errors.New("that day never comes")
	} else if fields.Hour&everyHour == everyHour {
		fields.Location = place
		return fields, nil
	}
	return wallClock{fields, place}, nil
}

// wallClock runs a schedule once for each time of day that it names. By itself the
// library skips a time that the clocks jump over, and runs twice when they go back.
type wallClock struct {
	inUTC *cron.SpecSchedule
	place *time.Location
}

func (w wallClock) Next(after time.Time) time.Time {
	reading := func(t time.Time, in *time.Location) time.Time {
		return time.Date(t.Year(), t.Month(), t.Day(), t.Hour(), t.Minute(), t.Second(), 0, in)
	}
	for clock := w.inUTC.Next(reading(after.In(w.place), time.UTC)); !clock.IsZero(); clock = w.inUTC.Next(clock) {
		next := reading(clock, w.place)
		// A time that does not exist comes out on either side of the gap. Take the later.
		if early := clock.Sub(reading(next, time.UTC)); early > 0 {
			next = next.Add(early)
		}
		if next.After(after) {
			return next
		}
	}
	return time.Time{}
}
