// Package queue keeps packages current, on one machine or several.
//
// A scheduler finds packages and, as each falls due, puts a job for it on a
// River queue; a job is unique to its package while it is unfinished. Any
// process with the same database works the jobs. River would wait out a job's
// whole time limit before it gave up on a worker, so workers also hold a short
// lease, and a job whose lease lapses goes back on the queue.
package queue

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"log/slog"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gofrs/flock"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/riverdriver/riversqlite"
	"github.com/riverqueue/river/rivermigrate"
	"github.com/riverqueue/river/rivertype"
	_ "modernc.org/sqlite" // the embedded database

	"calcpack/internal/fault"
)

// DefaultDatabase is the SQLite file that is used where none is named.
const DefaultDatabase = ".calcpack/queue.db"

// client is River's, whichever its driver.
type client interface {
	Start(context.Context) error
	StopAndCancel(context.Context) error
	Insert(context.Context, river.JobArgs, *river.InsertOpts) (*rivertype.JobInsertResult, error)
	JobRetry(context.Context, int64) (*rivertype.JobRow, error)
}

// Database is the queue and the record of each package's last run.
type Database struct {
	db *sql.DB
	// File is the absolute path of an SQLite database, or "".
	File string
	// now is SQL for the database's own clock, in seconds. The workers' clocks may disagree.
	now       string
	newClient func(*river.Config) (client, error)
	close     func()
}

var flagPlace = fault.Place{Key: "--database"}

// Open connects to a postgres:// URL or opens an SQLite file, and brings its tables up to date.
func Open(ctx context.Context, name string, create bool) (*Database, error) {
	switch scheme, _, isURL := strings.Cut(name, "://"); {
	case scheme == "postgres" || scheme == "postgresql":
		return openPostgres(ctx, name)
	case isURL || strings.Contains(name, "password="):
		// The name is not repeated, because it may hold a password.
		return nil, flagPlace.Faultf("this is not a database that calcpack knows; write postgres://USER@HOST/NAME, or the path of an SQLite file")
	}
	if _, err := os.Stat(name); err != nil && !create {
		return nil, fault.In(name).Faultf("there is no queue here; run this where calcpack schedule runs, or give its -o or --database")
	}
	d, err := openSQLite(ctx, name)
	if err != nil && !fault.Only(err) {
		err = fmt.Errorf("%s: the queue cannot be opened (%w); name another file with --database", name, err)
	}
	return d, err
}

func openSQLite(ctx context.Context, name string) (*Database, error) {
	path, err := filepath.Abs(name)
	if err = errors.Join(err, os.MkdirAll(filepath.Dir(path), 0o777)); err != nil {
		return nil, err
	}
	lock := flock.New(path + ".lock")
	if _, err := lock.TryLockContext(ctx, 50*time.Millisecond); err != nil {
		return nil, err
	}
	defer func() { _ = lock.Close() }()
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"),
		RawQuery: "_pragma=busy_timeout(30000)&_pragma=journal_mode(WAL)&_txlock=immediate"}
	db, err := sql.Open("sqlite", address.String())
	if err != nil {
		return nil, err
	}
	// SQLite has one writer, and River's own goroutines would otherwise lock each other out.
	db.SetMaxOpenConns(1)
	return finish(ctx, &Database{db: db, File: path, now: "unixepoch()", close: func() { _ = db.Close() }}, riversqlite.New(db))
}

func openPostgres(ctx context.Context, address string) (*Database, error) {
	config, err := pgxpool.ParseConfig(address)
	if err != nil {
		// The driver's message would repeat the URL.
		return nil, flagPlace.Faultf("the URL cannot be read; write postgres://USER:PASSWORD@HOST:PORT/NAME, with any special characters percent-encoded")
	}
	config.MaxConns = max(config.MaxConns, 6)
	if config.ConnConfig.ConnectTimeout == 0 {
		config.ConnConfig.ConnectTimeout = 15 * time.Second
	}
	pool, err := pgxpool.NewWithConfig(ctx, config)
	if err != nil {
		return nil, err
	}
	db := stdlib.OpenDBFromPool(pool)
	d := &Database{db: db, now: "extract(epoch from now())::bigint", close: func() { _ = db.Close(); pool.Close() }}
	// Processes that start together must not migrate together.
	lock, err := db.BeginTx(ctx, nil)
	if err == nil {
		const anyNumberOfOurs = 0x63616c63
		_, err = lock.ExecContext(ctx, "SELECT pg_advisory_xact_lock($1)", anyNumberOfOurs)
		if err == nil {
			err = migrate(ctx, d, riverpgxv5.New(pool))
		}
		_ = lock.Rollback()
	}
	if err != nil {
		d.Close()
		return nil, fmt.Errorf("the database cannot be used: %w", err)
	}
	return d, nil
}

func finish[Tx any](ctx context.Context, d *Database, driver riverdriver.Driver[Tx]) (*Database, error) {
	if err := migrate(ctx, d, driver); err != nil {
		d.Close()
		return nil, err
	}
	return d, nil
}

// migrations are calcpack's own. Add to the end, and never change one that has been released.
var migrations = []string{
	`CREATE TABLE calcpack_package (
		dir TEXT NOT NULL, output TEXT NOT NULL, root TEXT NOT NULL, next_run BIGINT NOT NULL DEFAULT 0, last_run TEXT NOT NULL DEFAULT '{}',
		PRIMARY KEY (dir, output))`,
	`CREATE TABLE calcpack_lease (job BIGINT PRIMARY KEY, renewed BIGINT NOT NULL)`,
}

func migrate[Tx any](ctx context.Context, d *Database, driver riverdriver.Driver[Tx]) error {
	d.newClient = func(config *river.Config) (client, error) { return river.NewClient(driver, config) }
	var applied int
	if _, err := d.db.ExecContext(ctx, "CREATE TABLE IF NOT EXISTS calcpack_migration (number INTEGER PRIMARY KEY)"); err != nil {
		return err
	} else if err := d.db.QueryRowContext(ctx, "SELECT count(*) FROM calcpack_migration").Scan(&applied); err != nil {
		return err
	} else if applied > len(migrations) {
		return flagPlace.Faultf("a later calcpack has used this database; upgrade calcpack")
	}
	migrator, err := rivermigrate.New(driver, &rivermigrate.Config{Logger: slog.New(slog.DiscardHandler)})
	if err == nil {
		_, err = migrator.Migrate(ctx, rivermigrate.DirectionUp, nil)
	}
	for ; applied < len(migrations) && err == nil; applied++ {
		var tx *sql.Tx
		if tx, err = d.db.BeginTx(ctx, nil); err != nil {
			break
		}
		if _, err = tx.ExecContext(ctx, migrations[applied]); err == nil {
			_, err = tx.ExecContext(ctx, "INSERT INTO calcpack_migration VALUES ($1)", applied+1)
		}
		if err == nil {
			err = tx.Commit()
		}
		_ = tx.Rollback()
	}
	return err
}

// Close disconnects.
func (d *Database) Close() { d.close() }

func (d *Database) exec(ctx context.Context, query string, args ...any) error {
	_, err := d.db.ExecContext(ctx, query, args...)
	return err
}
