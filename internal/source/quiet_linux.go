package source

import (
	"io"
	"net"
	"os"
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

// quietly returns a reader of a socket that does not tell Go's scheduler of its
// system calls, which cannot block. Telling it wakes its monitor thread for every
// line, and that is much of an idle daemon's work. Other links are returned as they are.
func quietly(conn io.Reader) io.Reader {
	socket, ok := conn.(syscall.Conn)
	if !ok {
		return conn
	}
	raw, err := socket.SyscallConn()
	if err != nil {
		return conn
	}
	_, stream := conn.(*net.TCPConn)
	r := &quietReader{raw: raw, stream: stream}
	r.attempt = r.try
	return r
}

type quietReader struct {
	raw     syscall.RawConn
	stream  bool                  // no bytes are its end, not an empty datagram
	attempt func(fd uintptr) bool // try, bound once so that a read does not allocate

	buf   []byte
	n     uintptr
	errno unix.Errno
}

func (r *quietReader) Read(p []byte) (int, error) {
	r.buf = p
	switch err := r.raw.Read(r.attempt); {
	case err != nil:
		return 0, err
	case r.errno != 0:
		return 0, os.NewSyscallError("read", r.errno)
	case r.n == 0 && r.stream && len(p) > 0:
		return 0, io.EOF
	}
	return int(r.n), nil
}

// try reports false if the socket has nothing yet.
func (r *quietReader) try(fd uintptr) bool {
	for {
		r.n, _, r.errno = unix.RawSyscall(unix.SYS_READ, fd, uintptr(unsafe.Pointer(unsafe.SliceData(r.buf))), uintptr(len(r.buf)))
		if r.errno != unix.EINTR {
			return r.errno != unix.EAGAIN
		}
	}
}
