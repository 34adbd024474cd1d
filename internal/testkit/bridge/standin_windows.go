package main

import (
	"encoding/json"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"strings"
)

func run() (status int, err error) {
	program, err := os.Executable()
	if err != nil {
		return 0, err
	}
	noted, err := os.ReadFile(filepath.Join(filepath.Dir(program), addressFile))
	if err != nil {
		return 0, err
	}
	address, secret, _ := strings.Cut(string(noted), " ")
	listener, err := net.Dial("tcp", address)
	if err != nil {
		return 0, err
	}
	r := request{Secret: secret, Tool: strings.TrimSuffix(filepath.Base(program), ".exe"), Args: os.Args[1:]}
	r.Dir, _ = os.Getwd()
	if err := json.NewEncoder(listener).Encode(r); err != nil {
		return 0, err
	}
	if r.Tool == browser {
		return 0, relayPipes(listener, r.Args[0])
	}
	var a answer
	err = json.NewDecoder(listener).Decode(&a)
	_, _ = os.Stdout.Write(a.Out)
	_, _ = os.Stderr.Write(a.Errors)
	return a.Status, err
}

// relayPipes takes the two handles that chromedp passes, as a browser for Windows would. It ends when either side does.
func relayPipes(listener net.Conn, flag string) error {
	var commands, replies uintptr
	if _, err := fmt.Sscanf(flag, "--remote-debugging-io-pipes=%d,%d", &commands, &replies); err != nil {
		return err
	}
	ended := make(chan error)
	relay := func(to io.Writer, from io.Reader) {
		_, err := io.Copy(to, from)
		ended <- err
	}
	go relay(listener, os.NewFile(commands, "commands"))
	go relay(os.NewFile(replies, "replies"), listener)
	return <-ended
}
