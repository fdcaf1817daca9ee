# moosh: chooses the subcommand, reads options, and turns errors into messages and exit statuses.

package require moo
package require moo::source

namespace eval ::moo::shell {
    variable home [file dirname [file normalize [info script]]]

    variable outlivesOutput 0
    variable isOutputLost 0
    variable mostUnreadBytes 1048576

    # The subcommand that is running, or `run`.
    variable running run
}

# Loads one of the files here, once.
proc ::moo::shell::use {part} {
    variable home
    if {![namespace exists ::moo::shell::$part]} {
        namespace eval ::moo::shell::$part {namespace path ::moo::shell}
        uplevel #0 [list source -encoding utf-8 [file join $home $part.tcl]]
    }
}

# Ends the process if nobody can be told, as after `| head`, unless there is a world to be saved.
proc ::moo::shell::say {text {end \n}} {
    variable isOutputLost
    variable outlivesOutput
    if {$isOutputLost} {
        return
    }
    try {
        puts -nonewline $text$end
        flush stdout
    } trap {POSIX EPIPE} {} {
        set isOutputLost 1
    } trap POSIX message {
        complain "moosh: $message"
        set isOutputLost 1
    }
    if {$isOutputLost && !$outlivesOutput} {
        exit 1
    }
}

# A server must outlive the reader of its log, and does not pile up what that leaves unread.
proc ::moo::shell::complain {text {end \n}} {
    variable mostUnreadBytes
    catch {
        if {[chan pending output stderr] < $mostUnreadBytes} {
            puts -nonewline stderr $text$end
        }
    }
}

proc ::moo::shell::fail {message} {
    throw {MOO SHELL} $message
}

proc ::moo::shell::usageError {message} {
    throw {MOO USAGE} $message
}

proc ::moo::shell::isTerminal {channel} {
    # One that has hung up cannot be asked.
    if {[catch {chan configure $channel} settings]} {
        return 0
    }
    expr {[dict exists $settings -mode] || [dict get $settings -encoding] eq "unicode"}
}

# Takes the leading options off the caller's list, and returns a dict of those given. `valued` names
# the options that take a value, and `flags` the others. -import may be repeated, and gives a list.
proc ::moo::shell::options {wordsName valued {flags {}}} {
    upvar 1 $wordsName words
    variable running
    set given {}
    while {[string match -?* [lindex $words 0]]} {
        set words [lassign $words word]
        set name [regsub {^--} $word -]
        if {$word eq "--"} {
            break
        } elseif {$name in {-h -help}} {
            throw {MOO ANSWERED} [help::text $running [concat $valued $flags]]
        } elseif {$name eq "-version"} {
            throw {MOO ANSWERED} "moosh [package present moo]"
        } elseif {$name ni [concat $valued $flags]} {
            usageError "unknown option \"$word\""
        } elseif {[dict exists $given $name] && $name ne "-import"} {
            usageError "$name is given twice"
        } elseif {$name in $flags} {
            dict set given $name 1
        } elseif {[llength $words] == 0} {
            usageError "$name needs a value"
        } else {
            set words [lassign $words value]
            if {$name eq "-encoding"} {
                set value [EncodingNamed $value]
            }
            if {$name eq "-import"} {
                dict lappend given $name $value
            } else {
                dict set given $name $value
            }
        }
    }
    return $given
}

# Tcl's name for an encoding that is named as editors and browsers do.
proc ::moo::shell::EncodingNamed {name} {
    if {$name in [encoding names]} {
        return $name
    }
    set plain [string map {- "" _ ""} [string tolower $name]]
    set aliases {gbk cp936 sjis cp932 shiftjis cp932 windows31j cp932 latin1 iso88591}
    set plain [expr {[dict exists $aliases $plain] ? [dict get $aliases $plain] : $plain}]
    foreach known [encoding names] {
        if {[string map {- ""} [string tolower $known]] eq [regsub ^windows $plain cp]} {
            return $known
        }
    }
    usageError "unknown encoding \"$name\": try utf-8 or cp1252"
}

proc ::moo::shell::sourceName {path} {
    regsub {^-$} $path stdin
}

# The options of moo::source for these of moosh. Where -encoding is also that of a database, it is
# only for source that is not UTF-8.
proc ::moo::shell::sourceOptions {given} {
    if {[dict exists $given -encoding]} {
        set isShared [expr {[dict exists $given -db] || [dict exists $given -save]}]
        list [expr {$isShared ? "-fallback" : "-encoding"}] [dict get $given -encoding]
    }
}

proc ::moo::shell::readSource {path given} {
    if {$path eq "-"} {
        set document [moo::source::readChannel stdin stdin {*}[sourceOptions $given]]
    } elseif {[moo::source::databaseFormat $path] ne ""} {
        fail "\"$path\" is a database, not MOO source: use -db, or moosh check"
    } else {
        set document [moo::source::readFile $path {*}[sourceOptions $given]]
    }
    if {[dict exists $document guess]} {
        warnOfGuess [sourceName $path] [dict get $document guess]
    }
    return $document
}

proc ::moo::shell::warnOfGuess {name line} {
    complain "$name: warning: line $line is not UTF-8, so it is read as cp1252; if that is wrong,\
        name its encoding with -encoding"
}

# Runs `body` for each file, going on after one that fails. The body gives a status, as this does.
proc ::moo::shell::eachFile {pathName paths body} {
    upvar 1 $pathName path
    if {[llength $paths] == 0} {
        usageError "name at least one file"
    }
    set status 0
    foreach path $paths {
        try {
            set status [expr {max($status, [uplevel 1 $body])}]
        } trap {MOO USAGE} message {
            usageError $message
        } trap MOO message {
            complain "moosh: $message"
            set status 1
        }
    }
    return $status
}

# Ctrl-C is reported by whatever it was meant to stop, and a failed save by itself.
proc ::moo::shell::ReportInBackground {message options} {
    if {![dict exists $options -errorcode]
            || [lrange [dict get $options -errorcode] 0 1] ni {{TCL CANCEL} {MOO UNSAVED}}} {
        complain "moosh: $message"
    }
}

# Returns the exit status.
proc ::moo::shell::main {words} {
    variable running run
    use help
    if {[help::isSubcommand [lindex $words 0]]} {
        set words [lassign $words running]
    }
    interp bgerror {} [namespace which ReportInBackground]
    try {
        use $running
        ${running}::main $words
    } trap {MOO ANSWERED} text {
        say $text
        return 0
    } trap {MOO USAGE} message {
        complain "moosh: $message\nTry \"moosh --help\"."
        return 2
    } trap {MOO UNSAVED} {} {
        return 1
    } trap MOO message {
        complain "moosh: $message"
        return 1
    }
}

package provide moo::shell [package present moo]
