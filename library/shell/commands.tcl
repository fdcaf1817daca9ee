# The console's own commands, and telling them from MOO code.

::moo::shell::use debugging
::moo::shell::use listing
::moo::shell::use scope
::moo::shell::use session

namespace eval ::moo::shell::commands {
    # Whether lines go to the world, as the player's commands.
    variable isPlaying 0

    # For each: what may follow it, its meaning, and the command that is called with that text.
    variable table {
        help {"" "list these commands" commands::Help}
        quit {"" "leave, as Ctrl-D does, and save if -save was given" console::leave}
        do {"command" "type a command as the player" commands::Do}
        play {"" "type every line as the player, until /play" commands::Play}
        become {"player" "go on as another player" commands::Become}
        show {"?object|object:verb?" "list an object, a verb or the frame's verb" commands::Show}
        break {
            "?object:verb ?line??" "set a breakpoint, or list them; break errors stops at errors"
            commands::Break
        }
        unbreak {"?object:verb ?line??" "remove breakpoints, or unbreak errors" commands::Unbreak}
        step {"" "run to the next line, into calls" {debugging::release step}}
        next {"" "run to the next line, over calls" {debugging::release next}}
        finish {"" "run until this verb returns" {debugging::release finish}}
        continue {"" "run to the next breakpoint" {debugging::release continue}}
        abort {"" "end the stopped task" {debugging::release abort}}
        where {"" "show the stack of the stopped task, or of the last error" debugging::where}
        frame {"number" "choose a frame of that stack" debugging::choose}
        vars {"?name?" "show the frame's variables, or one of them whole" commands::Vars}
    }
}

proc ::moo::shell::commands::names {} {
    variable table
    dict keys $table
}

# The script that a line asks for, or "" if the line is MOO code.
proc ::moo::shell::commands::parse {line} {
    variable isPlaying
    variable table
    set isStopped $::moo::shell::debugging::isStopped
    set isNamed [expr {
        [regexp {^\s*(/?)([a-z]+)(?:\s+(.*))?$} $line -> slash name rest]
        && [dict exists $table $name]
    }]
    if {$isPlaying && !$isStopped && !($isNamed && $slash ne "")} {
        return [list [namespace which Do] $line]
    } elseif {$isNamed && ($slash ne "" || ![IsCode $name $rest $isStopped])} {
        return [list [namespace which Obey] $name $rest]
    }
}

# Whether a line that begins with a command's name uses that as a variable, function or keyword.
proc ::moo::shell::commands::IsCode {name rest isStopped} {
    if {$rest eq ""} {
        return [expr {!$isStopped && [::moo::shell::scope::isSet $name]}]
    } elseif {[regexp {^(=|;\s*$)} $rest] || ($name in {break continue} && [regexp {;} $rest])} {
        return 1
    }
    expr {[regexp {^([-+*/%^<>!&|?.:;\[]|in\M)} $rest] && [::moo::shell::scope::isSet $name]}
}

proc ::moo::shell::commands::Obey {name rest} {
    variable table
    lassign [dict get $table $name] usage - command
    set text [string trim $rest]
    if {$name eq "do"} {
        Do $rest
    } elseif {$usage eq "" ? $text ne "" : $text eq "" && [string index $usage 0] ne "?"} {
        fail [string trimright "usage: $name $usage"]
    } else {
        namespace inscope ::moo::shell $command {*}[if {$usage ne ""} {list $text}]
    }
}

proc ::moo::shell::commands::Help {} {
    variable table
    say "Type MOO code to run it. Variables are kept; me is the player, and here its location."
    say "While a task is stopped, code runs in the chosen frame.\n"
    dict for {name entry} $table {
        say [format "  %-29s %s" "$name [lindex $entry 0]" [lindex $entry 1]]
    }
    say "\nIf a variable has the name of a command, put / before the command, as in /next."
}

proc ::moo::shell::commands::RequireRunning {what} {
    if {$::moo::shell::debugging::isStopped} {
        fail "cannot $what while a task is stopped: continue or abort it first"
    }
}

proc ::moo::shell::commands::Do {line} {
    RequireRunning "type a command"
    ::moo::shell::session::type $line
}

proc ::moo::shell::commands::Play {} {
    variable isPlaying
    set isPlaying [expr {!$isPlaying}]
}

proc ::moo::shell::commands::Become {name} {
    RequireRunning "become another player"
    ::moo::shell::session::become $name
}

proc ::moo::shell::commands::Show {text} {
    if {$text eq ""} {
        ::moo::shell::debugging::showFrame
    } elseif {[regexp {^(.+?):([^\s()]+)$} $text -> expression name]} {
        ::moo::shell::debugging::showVerb [Definer $expression $name] $name
    } else {
        ::moo::shell::listing::object [Object $text]
    }
}

proc ::moo::shell::commands::Object {expression} {
    set literal [::moo::shell::scope::evaluate $expression]
    if {![regexp {^#-?\d+$} $literal]
            || ![::moo::shell::session::query {valid(object)} object:obj $literal]} {
        fail "$expression is [::moo::shell::listing::brief $literal], which is not a valid object"
    }
    return $literal
}

proc ::moo::shell::commands::Definer {expression name} {
    ::moo::shell::listing::definer [Object $expression] $name
}

# The definer, the verb's name, and the line or "".
proc ::moo::shell::commands::Place {command text} {
    if {![regexp {^(\S+?):(\S+)(?:\s+0*(\d{1,9}))?$} $text -> expression name line]} {
        fail "usage: $command object:verb ?line?, or $command errors"
    }
    list [Definer $expression $name] $name $line
}

proc ::moo::shell::commands::Break {text} {
    switch -- $text {
        "" {::moo::shell::debugging::listBreakpoints}
        errors {set ::moo::shell::debugging::stopsAtErrors 1}
        default {::moo::shell::debugging::addBreakpoint {*}[Place break $text]}
    }
}

proc ::moo::shell::commands::Unbreak {text} {
    switch -- $text {
        "" {::moo::shell::debugging::removeAllBreakpoints}
        errors {set ::moo::shell::debugging::stopsAtErrors 0}
        default {::moo::shell::debugging::removeBreakpoints {*}[Place unbreak $text]}
    }
}

proc ::moo::shell::commands::Vars {name} {
    if {[::moo::shell::debugging::hasFrames]} {
        set frame [::moo::shell::debugging::frame]
        set variables [dict get $frame variables]
        if {!$::moo::shell::debugging::isStopped} {
            say "at the last error, in [::moo::shell::debugging::describe $frame]:"
        }
    } else {
        set variables [::moo::shell::scope::variables]
    }
    ::moo::shell::listing::variables $variables $name
}
