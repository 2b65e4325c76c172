//go:build !linux

package source

import "io"

func quietly(conn io.Reader) io.Reader { return conn }
