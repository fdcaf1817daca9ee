# What the tests of moosh serve start from: shell.tcl, a world, a server on it, and clients.

source [file join [file dirname [info script]] shell.tcl]

# Every connection becomes a new wizard, who can type `run CODE` and `echo TEXT`.
makeDatabase open.db {delete_verb(#0, "do_login_command");} {
    #0 do_login_command {
        o = create(#1); o.wizard = o.programmer = 1; set_player_flag(o, 1); move(o, #2); return o;
    }
    #2 run {notify(player, "=> " + toliteral(eval(argstr)[2]));}
    #2 echo {notify(player, argstr);}
}

proc start {args} {
    launch $::moosh serve -port 0 {*}$args 2>log
}

proc launch {args} {
    set ::server [open |$args]
    set ::banner [string trim [readUntil $::server \n]]
    set ::sockets {}
    regexp {\d+$} $::banner ::port
}

# Waits for the server to end, and gives its status.
proc await {} {
    chan configure $::server -blocking 1
    try {
        statusOf {close $::server}
    } finally {
        unset ::server
    }
}

proc stop {} {
    if {[info exists ::server]} {
        if {[testConstraint win]} {
            catch {exec taskkill /F /PID [pid $::server]}
        } else {
            sendSignal TERM [pid $::server]
        }
        await
    }
    foreach socket $::sockets {
        catch {close $socket}
    }
}

proc dial {} {
    set socket [socket 127.0.0.1 $::port]
    chan configure $socket -translation binary -buffering none
    lappend ::sockets $socket
    return $socket
}

proc logIn {} {
    set socket [dial]
    readUntil $socket {Created \*\*\*\r\n}
    return $socket
}

# Sends bytes, and returns the lines that come before a marker that is echoed after them.
proc ask {socket bytes} {
    puts -nonewline $socket "$bytes\r\necho DONE\r\n"
    lrange [split [string map {\r\n \n} [readUntil $socket {DONE\r\n$}]] \n] 0 end-2
}

set serving {-setup {start -db open.db} -cleanup stop}
set saving {-setup {start -db open.db -save out.db} -cleanup {
    stop
    file delete -force {*}[glob -nocomplain out.db*]
}}

proc savedName {{path out.db}} {
    lindex [moosh -db $path -e {#2.name}] 1
}
