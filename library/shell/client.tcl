# Joins one socket to one connection of a world, and bounds what the socket can cost.

::moo::shell::use telnet

namespace eval ::moo::shell::client {
    variable mostLineBytes 65536
    variable mostQueuedBytes 1048576

    # One read is one turn, so a client that floods gets no more turns than the others.
    variable bytesPerTurn 4096
}

oo::class create ::moo::shell::client::Client {
    # A client that `IsClosing` stays until it has been sent the rest of its output. One that
    # `IsDeaf` can be sent nothing, but what it has typed still runs.
    variable Socket Decoder Connection LostLines IsClosing IsDeaf MostQueuedBytes

    constructor {socket} {
        mset Socket $socket Connection "" LostLines 0 IsClosing 0 IsDeaf 0
        set MostQueuedBytes $::moo::shell::client::mostQueuedBytes
        set Decoder [::moo::shell::telnet::Decoder create decoder \
            $::moo::shell::client::mostLineBytes]
        chan configure $Socket -blocking 0 -translation binary -buffering full
        ::moo::SendPromptly $Socket
    }

    destructor {
        my Disconnect
        catch {close $Socket}
    }

    method join {world address port} {
        set MostQueuedBytes [expr {max($MostQueuedBytes, [::moo::Serving $world output])}]
        set Connection [$world connect -address $address -port $port \
            -bytes [list [self] queue] -closed [list [self] finish]]
        chan event $Socket readable [list [namespace which my] Receive]
    }

    method print {line} {
        my queue [encoding convertto utf-8 $line]\r\n 1
    }

    # The bytes are dropped if too much is waiting, as on the servers.
    method queue {bytes lines} {
        if {$LostLines > 0 || [chan pending output $Socket] > $MostQueuedBytes} {
            incr LostLines $lines
        } else {
            my Write $bytes
        }
    }

    method finish {} {
        set IsClosing 1
        my FlushSoon
    }

    method Write {bytes} {
        set IsDeaf [expr {$IsDeaf || [catch {
            puts -nonewline $Socket $bytes
            flush $Socket
        }]}]
        if {!$IsDeaf && [chan pending output $Socket] > 0} {
            my FlushSoon
        }
    }

    method FlushSoon {} {
        chan event $Socket writable [list [namespace which my] Flush]
    }

    # Tcl holds this event back while it is itself waiting to send.
    method Flush {} {
        if {$IsDeaf || [catch {flush $Socket}]} {
            set IsDeaf 1
        }
        if {!$IsDeaf && [chan pending output $Socket] > 0} {
            return
        } elseif {!$IsDeaf && $LostLines > 0} {
            my Write ">> Network buffer overflow:\
                $LostLines lines of output to you have been lost <<\r\n"
            set LostLines 0
        } elseif {$IsClosing} {
            my destroy
        } else {
            chan event $Socket writable ""
        }
    }

    method Receive {} {
        set hasFailed [catch {read $Socket $::moo::shell::client::bytesPerTurn} bytes]
        if {!$hasFailed && !$IsClosing} {
            my Post $bytes
        }
        if {$hasFailed || [eof $Socket]} {
            chan event $Socket readable ""
            # The world runs the lines that wait, and then closes the connection.
            if {!$IsClosing} {
                $Connection end
            }
        }
    }

    method Post {bytes} {
        try {
            if {[$Connection binary]} {
                $Connection feed [$Decoder drain]$bytes
            } else {
                my PostText $bytes
            }
        } trap {MOO E_QUOTA} message {
            my print "*** Disconnected: $message ***"
            my Disconnect
            my finish
        } trap {MOO E_INVARG} {} {
            # The world has just closed the connection.
            my finish
        }
    }

    # As on ToastStunt, the telnet commands of one read come together, after its lines.
    method PostText {bytes} {
        foreach {isKept line} [$Decoder feed $bytes] {
            if {$isKept} {
                $Connection post $line
            } else {
                my print ">> A line of over $::moo::shell::client::mostLineBytes bytes\
                    was dropped <<"
            }
        }
        set commands [$Decoder commands]
        if {$commands ne ""} {
            $Connection telnet $commands
        }
    }

    # Deleting the command, unlike its `close`, runs no task now and ends the callbacks.
    method Disconnect {} {
        if {$Connection ne ""} {
            rename $Connection ""
            set Connection ""
        }
    }
}
