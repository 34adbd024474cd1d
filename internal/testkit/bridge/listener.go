//go:build !windows

package main

import (
	"bufio"
	"bytes"
	"cmp"
	"crypto/rand"
	"encoding/json"
	"errors"
	"io"
	"log"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
)

var tools = []string{browser, "pdftotext", "pdfinfo", "pdffonts", "pdfimages", "pdftoppm", "pdfdetach", "pdftohtml"}

func run() (status int, err error) {
	if len(os.Args) < 3 {
		return 0, errors.New("usage: bridge STAND-IN.exe COMMAND…")
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return 0, err
	}
	secret := rand.Text()
	if err := placeStandIns(os.Args[1], listener.Addr().String()+" "+secret); err != nil {
		return 0, err
	}
	go accept(listener, secret)
	command := exec.Command(os.Args[2], os.Args[3:]...)
	command.Stdout = os.Stdout
	command.Stderr = os.Stderr
	return statusOf(command.Run())
}

func statusOf(err error) (int, error) {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode(), nil
	}
	return 0, err
}

func placeStandIns(standIn, address string) error {
	dir := filepath.Dir(standIn)
	err := os.WriteFile(filepath.Join(dir, addressFile), []byte(address), 0o600)
	for _, tool := range tools {
		err = errors.Join(err, os.Link(standIn, filepath.Join(dir, tool+".exe")))
	}
	return err
}

func accept(listener net.Listener, secret string) {
	for {
		standIn, err := listener.Accept()
		if err != nil {
			return
		}
		go func() {
			defer func() { _ = standIn.Close() }()
			if err := serve(standIn, secret); err != nil {
				log.Print(err)
			}
		}()
	}
}

func serve(standIn net.Conn, secret string) error {
	from := bufio.NewReader(standIn)
	line, _ := from.ReadBytes('\n')
	var r request
	if json.Unmarshal(line, &r) != nil || r.Secret != secret || !slices.Contains(tools, r.Tool) {
		return errors.New("a request was refused")
	}
	if r.Tool == browser {
		return runBrowser(r.Args[1:], from, standIn)
	}
	command := exec.Command(r.Tool)
	command.Dir = unixPath(r.Dir)
	for _, arg := range r.Args {
		command.Args = append(command.Args, unixPath(arg))
	}
	var out, complaints bytes.Buffer
	command.Stdout = &out
	command.Stderr = &complaints
	status, err := statusOf(command.Run())
	if err != nil {
		return err
	}
	return json.NewEncoder(standIn).Encode(answer{out.Bytes(), complaints.Bytes(), status})
}

var drive = regexp.MustCompile(`^[A-Za-z]:`)

func unixPath(arg string) string {
	arg = strings.ReplaceAll(arg, `\`, "/")
	return drive.ReplaceAllStringFunc(arg, func(letter string) string {
		return filepath.Join(os.Getenv("WINEPREFIX"), "dosdevices", strings.ToLower(letter))
	})
}

// runBrowser gives the browser a profile inside the prefix, and ends it by closing its pipe when the stand-in goes.
func runBrowser(args []string, commands *bufio.Reader, replies net.Conn) error {
	profile, err := os.MkdirTemp(os.Getenv("WINEPREFIX"), "profile")
	if err != nil {
		return err
	}
	args = append(args, "--user-data-dir="+profile)
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox")
	}
	commandsOut, commandsIn, commandsErr := os.Pipe()
	repliesOut, repliesIn, repliesErr := os.Pipe()
	command := exec.Command(cmp.Or(os.Getenv("CALCPACK_BROWSER"), browser), args...)
	command.ExtraFiles = []*os.File{commandsOut, repliesIn}
	err = errors.Join(commandsErr, repliesErr, command.Start(), commandsOut.Close(), repliesIn.Close())
	if err != nil {
		return err
	}
	var relaying sync.WaitGroup
	relaying.Go(func() {
		_, _ = io.Copy(replies, repliesOut)
		_ = repliesOut.Close()
		_ = replies.Close()
	})
	relayCommands(commandsIn, commands)
	_ = commandsIn.Close()
	relaying.Wait()
	_ = command.Wait()
	return nil
}

var (
	namesFiles  = regexp.MustCompile(`"method":"(DOM.setFileInputFiles|Browser.setDownloadBehavior|Page.navigate)"`)
	windowsPath = regexp.MustCompile(`[A-Z]:(\\\\|/)[^"]*`)
)

// relayCommands puts this machine's paths in the few commands that name files.
func relayCommands(to io.Writer, from *bufio.Reader) {
	const methodWithin = 200
	for {
		command, err := from.ReadBytes(0)
		if namesFiles.Match(command[:min(len(command), methodWithin)]) {
			command = windowsPath.ReplaceAllFunc(command, func(path []byte) []byte {
				return []byte(unixPath(strings.ReplaceAll(string(path), `\\`, `\`)))
			})
		}
		if _, writeErr := to.Write(command); err != nil || writeErr != nil {
			return
		}
	}
}
