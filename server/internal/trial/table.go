package trial

import (
	"cmp"
	"fmt"
	"strings"
	"text/tabwriter"
)

// Table lays runs out for a terminal.
func Table(runs []Result) string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for n, r := range runs {
		heads, cells := columnsOf(r)
		if n == 0 {
			fmt.Fprintf(table, "seed\ttime\tdistance\t%s\tresult\n", heads)
		}
		fmt.Fprintf(table, "%d\t%.0f s\t%.2f m\t%s\t%s\n", r.Seed, r.Time, r.Distance, cells, verdictOf(r))
	}
	table.Flush()
	for _, r := range runs {
		for _, fault := range r.Faults {
			fmt.Fprintf(&text, "seed %d reported: %s\n", r.Seed, fault)
		}
	}
	return text.String()
}

func verdictOf(r Result) string {
	if r.Held != "" {
		return "held safely: " + r.Held
	}
	return cmp.Or(r.Reason, "passed")
}

// columnsOf returns the columns that suit a run's scenario.
func columnsOf(r Result) (heads, cells string) {
	switch {
	case r.Score != nil:
		return "collisions\tdeeper into a zone\treturned\tresumes", fmt.Sprintf("%d\t%.1f cm\t%t\t%d", r.Collisions, 100*r.ZoneDepth, r.Returned, r.Resumes)
	case r.SiteResult != nil:
		return "collisions\tloops\tATE in the site\tby odometry\tnext day\toff the place\tfrom a court", fmt.Sprintf("%d\t%d\t%.1f cm\t%.1f cm\t%v\t%.1f cm\t%v",
			r.Collisions, r.Loops, 100*r.SiteATE, 100*r.OdometryATE, r.NextDay, 100*r.PlaceError, r.LookAlike)
	case r.RoundResult != nil:
		return "collisions\trounds\tretries\tworst photo\tlateral RMS\tworst", fmt.Sprintf("%d\t%d\t%d\t%.1f cm, %.1f°\t%.1f cm\t%.1f cm",
			r.Collisions, r.Rounds, r.Retries, 100*r.PhotoError, r.PhotoErrorDeg, 100*r.LateralRMS, 100*r.LateralWorst)
	case r.FloorsResult != nil:
		return "collisions\tflights\toff home\toff the top\tmixed", fmt.Sprintf("%d\t%d\t%.1f cm\t%.1f cm\t%.1f %%",
			r.Collisions, r.Flights, 100*r.HomeError, 100*r.TopError, 100*r.Mixed)
	case r.GNSSResult != nil:
		return "collisions\treceiver\tplaced after\tlive error\tsmoothed\theading error\tjumped fixes\toff a goal", fmt.Sprintf("%d\t%s\t%.1f m\t%.1f cm\t%.1f cm\t%.2f°\t%d\t%.1f cm",
			r.Collisions, r.Receiver, r.PlacedAfter, 100*r.LiveError, 100*r.SmoothedError, r.HeadingErrorDeg, r.Jumped, 100*r.GoalError)
	case r.Patrol:
		return "collisions\tRPE over 10 m\tend error", fmt.Sprintf("%d\t%.1f cm\t%.1f cm", r.Collisions, 100*r.RPE, 100*r.EndError)
	case r.Inside != nil:
		return "end error\tuncertainty\twithin the bound", fmt.Sprintf("%.1f cm\t%.1f cm\t%.0f %%", 100*r.EndError, 100*r.Deviation, 100**r.Inside)
	case r.Stabilisation != nil:
		return "fixed head\tstabilised\tafterwards\tby the IMU alone\tafterwards",
			fmt.Sprintf("%.2f°\t%.2f°\t%.2f°\t%.2f°\t%.2f°", r.Fixed.PeakDeg, r.Steady.PeakDeg, r.Steady.AfterDeg, r.ByIMU.PeakDeg, r.ByIMU.AfterDeg)
	case r.FollowResult != nil:
		return "collisions\tclosest\tto the stranger\tmean distance\tlosses\tsearching\ttrack error", fmt.Sprintf("%d\t%.2f m\t%.2f m\t%.2f m\t%d\t%.1f s\t%.2f m",
			r.Collisions, r.Closest, r.Stranger, r.MeanDistance, r.Losses, r.Searching, r.TrackError)
	case r.Descent != nil:
		return r.Descent.columns(r)
	case r.Finding != nil:
		return r.Finding.columns()
	case r.Climb != nil:
		return "slope\tlight\tcontacts\theading error\tmean δ\tend error",
			fmt.Sprintf("%.0f°\t%s\t%d\t%.2f°\t%.2f\t%.2f m", r.SlopeDeg, r.Light, r.Collisions, r.HeadingDeg, r.Delta, r.EndError)
	case r.Manoeuvre != nil:
		return "layout\tcollisions\tclearance\treversals\tend error\toff the goal\toff its heading", fmt.Sprintf("%s\t%d\t%.1f cm\t%d\t%.1f cm\t%.1f cm\t%.1f°",
			cmp.Or(r.Layout, "doors"), r.Collisions, 100*r.Clearance, r.Reversals, 100*r.EndError, 100*r.GoalError, r.YawErrorDeg)
	case r.Grounds != nil:
		for _, g := range r.Grounds {
			heads += "\t" + g.Name + "\tworst\troll\tpitch"
			cells += fmt.Sprintf("\t%.1f %%\t%.1f %%\t%.1f°\t%.1f°", g.ErrorPercent, g.WorstPercent, g.RollDeg, g.PitchDeg)
		}
		return heads[1:], cells[1:]
	}
	return "rough gait\tcollisions\tend error\toff the goal",
		fmt.Sprintf("%.0f s\t%d\t%.1f cm\t%.1f cm", r.RoughGait, r.Collisions, 100*r.EndError, 100*r.GoalError)
}
