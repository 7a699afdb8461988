package hardware

import (
	"errors"
	"net/url"
	"strings"
)

// Routines is what a robot's owner lets its routines do.
type Routines struct {
	// Unattended lets a routine run with no operator holding the lease.
	Unattended bool
	// Webhook is where news of runs is posted, or empty. It may hold a secret.
	Webhook string
	// Services lists the std_srvs/Trigger services that a step may call.
	Services []string
}

func (r *reader) routines() Routines {
	routines := Routines{Unattended: valueOr(r.Failsafe.Unattended, false), Webhook: r.Webhook}
	if err := CheckWebhook(r.Webhook); err != nil {
		r.refuse("webhook", "%v", err)
	}
	for _, name := range r.ROS.Services {
		routines.Services = append(routines.Services, ServiceName(name))
	}
	return routines
}

// CheckWebhook tells what is wrong with a webhook's address, without repeating it. An empty address is valid.
func CheckWebhook(address string) error {
	if u, err := url.Parse(address); address != "" && (err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Hostname() == "") {
		return errors.New("must be an http or https address, as https://example.com/cairn")
	}
	return nil
}

// ServiceName resolves a service's name in the root namespace, as ROS does.
func ServiceName(name string) string { return "/" + strings.Trim(name, "/") }
