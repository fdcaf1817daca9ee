# moosh: chooses the subcommand, reads options, and turns errors into messages and exit statuses.

package require moo
package require moo::source

namespace eval ::moo::shell {
    variable home [file dirname [file normalize [info script]]]

    # Each NAME has a file NAME.tcl here, whose NAME::main takes the words and returns the status.
    variable subcommands {
        check {"?-encoding name? file ..." "report errors in .moo files or in whole databases"}
        format {"?-write? file ..." "lay code out as the server lists it"}
        serve {
            "-db file ?-port 7777? ?-address 127.0.0.1? ?-save file?"
            "let MUD clients connect to a world"
        }
        workbench {"?file?" "browse, edit and try a world in a window; needs Tk"}
    }
}

proc ::moo::shell::Help {} {
    variable subcommands
    set usage "usage: moosh ?-db file? ?-player obj? ?-save file? ?-literal?\
        ?-e code | file.moo ?arg ...??"
    set summaries ""
    dict for {name entry} $subcommands {
        append usage "\n       moosh $name [lindex $entry 0]"
        append summaries [format "\n  %-16s%s" $name [lindex $entry 1]]
    }
    return "$usage

Runs MOO code. Without code it is a console. The file - is standard input.

  -db file        start from a LambdaMOO or ToastStunt database
  -encoding name  the database's encoding; default: UTF-8 if it is valid, else Windows-1252
  -player obj     run as this object, such as '#2'; default: the first wizard
  -save file      save the world after the code succeeds, and on dump_database()
  -literal        print results as MOO literals
  -e code         run this code
  --help, --version
$summaries

The exit status is 0 on success, 1 on a MOO error or a failed check, 2 on wrong usage."
}

# Loads one of the files here, once.
proc ::moo::shell::use {part} {
    variable home
    if {![namespace exists ::moo::shell::$part]} {
        namespace eval ::moo::shell::$part {namespace path ::moo::shell}
        uplevel #0 [list source -encoding utf-8 [file join $home $part.tcl]]
    }
}

proc ::moo::shell::say {text {end \n}} {
    try {
        puts -nonewline $text$end
        flush stdout
    } trap {POSIX EPIPE} {} {
        # As after `| head`: nobody is left to tell.
        exit 1
    } trap POSIX message {
        complain "moosh: $message"
        exit 1
    }
}

# A server must outlive the reader of its log.
proc ::moo::shell::complain {text} {
    try {
        puts stderr $text
    } trap POSIX {} {}
}

proc ::moo::shell::fail {message} {
    throw {MOO SHELL} $message
}

proc ::moo::shell::usageError {message} {
    throw {MOO USAGE} $message
}

proc ::moo::shell::isTerminal {channel} {
    set settings [chan configure $channel]
    expr {[dict exists $settings -mode] || [dict get $settings -encoding] eq "unicode"}
}

# Takes the leading options off the caller's list, and returns a dict of those given. `valued` names
# the options that take a value, and `flags` the others.
proc ::moo::shell::options {wordsName valued {flags {}}} {
    upvar 1 $wordsName words
    set given {}
    while {[string match -?* [lindex $words 0]]} {
        set words [lassign $words word]
        set name [regsub {^--} $word -]
        if {$word eq "--"} {
            break
        } elseif {$name in {-h -help}} {
            throw {MOO ANSWERED} [Help]
        } elseif {$name eq "-version"} {
            throw {MOO ANSWERED} "moosh [package present moo]"
        } elseif {$name ni [concat $valued $flags]} {
            usageError "unknown option \"$word\""
        } elseif {[dict exists $given $name]} {
            usageError "$name is given twice"
        } elseif {$name in $flags} {
            dict set given $name 1
        } elseif {[llength $words] == 0} {
            usageError "$name needs a value"
        } else {
            set words [lassign $words value]
            dict set given $name $value
        }
    }
    return $given
}

proc ::moo::shell::sourceName {path} {
    regsub {^-$} $path stdin
}

proc ::moo::shell::readSource {path} {
    if {$path eq "-"} {
        return [moo::source::readChannel stdin stdin]
    }
    if {[moo::source::databaseFormat $path] ne ""} {
        fail "\"$path\" is a database, not MOO source: use -db, or moosh check"
    }
    moo::source::readFile $path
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

# Ctrl-C is reported by whatever it was meant to stop.
proc ::moo::shell::ReportInBackground {message options} {
    if {![dict exists $options -errorcode]
            || [lrange [dict get $options -errorcode] 0 1] ne {TCL CANCEL}} {
        complain "moosh: $message"
    }
}

# Returns the exit status.
proc ::moo::shell::main {words} {
    variable subcommands
    set part run
    if {[dict exists $subcommands [lindex $words 0]]} {
        set words [lassign $words part]
    }
    interp bgerror {} [namespace which ReportInBackground]
    try {
        use $part
        ${part}::main $words
    } trap {MOO ANSWERED} text {
        say $text
        return 0
    } trap {MOO USAGE} message {
        complain "moosh: $message\nTry \"moosh --help\"."
        return 2
    } trap MOO message {
        complain "moosh: $message"
        return 1
    }
}

package provide moo::shell [package present moo]
