package nav

import "github.com/cairn-nav/cairn/internal/nav/site"

// SetSiteStatus puts a robot without a LIDAR in a site whose frame is the world's, and which no view ever reaches.
func (n *Navigator) SetSiteStatus(status site.Status) {
	n.site = &siteStage{sensor: site.Lidar, solution: site.Solution{Site: new(site.Site), Status: status}}
}
