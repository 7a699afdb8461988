package sites

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/server/internal/database"
)

// Keeper saves one run's site as it grows. It is safe for concurrent use.
type Keeper struct {
	store Store
	robot string
	entry atomic.Pointer[Entry] // its ID is 0 until the site is in the store, and its name is empty until it has one

	closed  atomic.Bool
	release atomic.Pointer[func()] // of the site's lock

	mu       sync.Mutex // held while the disk works
	saved    *site.Site
	noted    bool // the store knows that this is the robot's last site
	settings Settings
}

// Navigator is what Open needs of a nav.Navigator.
type Navigator interface{ OpenSite(*site.Site) error }

// OpenError tells why a stored site cannot be opened. Its entry is zero if not even the list of sites can be read.
type OpenError struct {
	Entry Entry
	Err   error
}

func (e *OpenError) Error() string { return e.Err.Error() }
func (e *OpenError) Unwrap() error { return e.Err }

// Open gives a navigator its site. With a name, that is the site of that name, or a new one. Without a name, it
// is the site that the robot last used, or else a new one that is stored only once Begin is called. robot
// identifies the robot from run to run, and may be empty.
func (s Store) Open(ctx context.Context, n Navigator, name, robot string) (*Keeper, error) {
	where, key := `WHERE name = ?`, name
	if name == "" {
		where, key = `WHERE id = (SELECT site FROM last_sites WHERE robot = ?)`, robot
	} else if err := CheckName(name); err != nil {
		return nil, err
	}
	found, err := s.entries(ctx, where, key)
	if err != nil {
		return nil, &OpenError{Err: fmt.Errorf("the sites cannot be read: %w", err)}
	}
	k := &Keeper{store: s, robot: robot}
	if len(found) == 0 {
		if err := n.OpenSite(nil); err != nil {
			return nil, err
		}
		k.entry.Store(&Entry{Name: name})
		return k, nil
	}
	if err := k.open(ctx, n, found[0]); err != nil {
		k.Close()
		return nil, &OpenError{found[0], err}
	}
	_ = k.Save(k.saved) // to note the robot; the next save tries again, and reports a failure
	return k, nil
}

func (k *Keeper) open(ctx context.Context, n Navigator, e Entry) (err error) {
	k.entry.Store(&e)
	if err := k.claim(e); err != nil {
		return err
	}
	if k.saved, k.settings, err = k.store.load(ctx, e); err != nil {
		return err
	}
	if err := n.OpenSite(k.saved); err != nil {
		return fmt.Errorf("the site %q cannot be opened: %w", e.Name, err)
	}
	return nil
}

func (k *Keeper) claim(e Entry) error {
	release, err := k.store.claim(e)
	if err != nil {
		return err
	}
	if k.release.Store(&release); k.closed.Load() {
		release()
	}
	return nil
}

// Close lets others have the site. It does not wait for a save, since a disk may never answer.
func (k *Keeper) Close() {
	k.closed.Store(true)
	if release := k.release.Load(); release != nil {
		(*release)()
	}
}

// Entry returns the site's name and ID as they stand. It never waits.
func (k *Keeper) Entry() Entry { return *k.entry.Load() }

// Settings returns those that were last stored.
func (k *Keeper) Settings() Settings {
	k.mu.Lock()
	defer k.mu.Unlock()
	return k.settings
}

// Begin makes a site of a run that has none, under the first name of "Site 1", "Site 2" and so on that is
// free. It reports whether it did so.
func (k *Keeper) Begin(ctx context.Context, now *site.Site) (begun bool, err error) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if e := k.Entry(); e.Name != "" {
		return false, k.save(e, now)
	}
	all, err := k.store.List(ctx)
	for n := 1; err == nil; n++ {
		if name := fmt.Sprint("Site ", n); !slices.ContainsFunc(all, func(e Entry) bool { return e.Name == name }) {
			err = k.save(Entry{Name: name}, now)
			return err == nil, err
		}
	}
	return false, err
}

// Save stores what has changed in a site that has a name, in one transaction. A kill therefore leaves the last version whole.
func (k *Keeper) Save(now *site.Site) error {
	k.mu.Lock()
	defer k.mu.Unlock()
	return k.save(k.Entry(), now)
}

func (k *Keeper) save(e Entry, now *site.Site) error {
	note := k.robot != "" && !k.noted
	if e.Name == "" || now.Keyframes() == 0 || now == k.saved && !note {
		return nil
	}
	created, transact := e.ID == 0, k.store.DB.Transact
	if now == k.saved {
		transact = k.store.DB.TransactWithReserve
	}
	encoded, gone, err := changes(k.saved, now)
	if k.closed.Load() {
		err = errors.New("its run has ended")
	}
	if err == nil {
		err = transact(func(tx *sql.Tx) (err error) {
			if created {
				e, err = insert(tx, e.Name)
			}
			if err == nil && note {
				_, err = tx.Exec(`REPLACE INTO last_sites VALUES (?, ?)`, k.robot, e.ID)
			}
			switch {
			case err != nil:
				return err
			case now == k.saved:
				return database.Execute(`UPDATE sites SET used = ? WHERE id = ?`, time.Now().UnixNano(), e.ID)(tx)
			}
			return write(tx, e.ID, now, encoded, gone)
		})
	}
	if err != nil {
		return fmt.Errorf("the site %q cannot be saved: %w", e.Name, err)
	}
	k.saved, k.noted = now, true
	if k.entry.Store(&e); created {
		return k.claim(e)
	}
	return nil
}

// SaveSettings stores the settings of a site that is in the store.
func (k *Keeper) SaveSettings(s Settings) error {
	k.mu.Lock()
	defer k.mu.Unlock()
	e := k.Entry()
	if err := k.store.DB.TransactWithReserve(saveSettings(e.ID, s)); err != nil {
		return fmt.Errorf("the settings of the site %q cannot be saved: %w", e.Name, err)
	}
	k.settings = s
	return nil
}
