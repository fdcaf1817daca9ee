# The console's side of the debugger: breakpoints, stops, and the frames of the last error.

::moo::shell::use listing
::moo::shell::use prompt
::moo::shell::use session

namespace eval ::moo::shell::debugging {
    namespace path {::moo::shell ::moo::shell::session}
    variable isStopped 0
    variable stopsAtErrors 0

    # How the stopped task is to go on, once that has been said.
    variable verdict ""

    # The frames of the last error, and the number of the chosen frame.
    variable failedFrames {}
    variable level 0

    # The typed code that is running.
    variable typedCode ""
}

# `attend` takes the user's lines while a task is stopped.
proc ::moo::shell::debugging::begin {attend} {
    World configure -debugger [list [namespace which Stopped] $attend]
}

proc ::moo::shell::debugging::end {} {
    World configure -debugger ""
}

proc ::moo::shell::debugging::whileRunning {code script} {
    variable isStopped
    variable typedCode
    if {$isStopped} {
        return [uplevel 1 $script]
    }
    set typedCode $code
    try {
        uplevel 1 $script
    } finally {
        set typedCode ""
    }
}

# The stopped task's frames. The outermost also gets the typed code, which no verb holds.
proc ::moo::shell::debugging::LiveFrames {} {
    variable typedCode
    set frames [World frames]
    lset frames end [dict replace [lindex $frames end] typed $typedCode]
}

proc ::moo::shell::debugging::World {args} {
    $::moo::shell::session::world {*}$args
}

proc ::moo::shell::debugging::Stopped {attend reason} {
    variable failedFrames
    variable isStopped
    variable level
    variable stopsAtErrors
    variable verdict
    if {$::moo::shell::session::isAside || $isStopped} {
        return continue
    }
    set level 0
    if {$reason eq "error"} {
        set failedFrames [LiveFrames]
        if {!$stopsAtErrors} {
            return continue
        }
    }
    set isStopped 1
    try {
        ::moo::shell::prompt::putAside
        Announce [dict get {breakpoint "breakpoint at " step "" error "error at "} $reason]
        ::moo::shell::input::withoutAnswering $attend
        if {$verdict eq ""} {
            complain "moosh: the stopped task is aborted"
            set verdict abort
        }
        if {$verdict eq "abort"} {
            set ::moo::shell::session::isAborting 1
        }
        return $verdict
    } finally {
        lassign {0 0 ""} isStopped level verdict
    }
}

proc ::moo::shell::debugging::release {how} {
    variable isStopped
    if {!$isStopped} {
        fail "no task is stopped: set a breakpoint with \"break object:verb line\", then run code"
    }
    variable verdict $how
}

proc ::moo::shell::debugging::isReleased {} {
    variable verdict
    expr {$verdict ne ""}
}

proc ::moo::shell::debugging::hasFrames {} {
    variable failedFrames
    variable isStopped
    expr {$isStopped || [llength $failedFrames] > 0}
}

proc ::moo::shell::debugging::Frames {} {
    variable failedFrames
    variable isStopped
    if {![hasFrames]} {
        fail "no task is stopped, and there has been no error"
    }
    expr {$isStopped ? [LiveFrames] : $failedFrames}
}

proc ::moo::shell::debugging::frame {} {
    variable level
    lindex [Frames] $level
}

proc ::moo::shell::debugging::IsTyped {frame} {
    expr {[dict get $frame verb] eq ""}
}

proc ::moo::shell::debugging::describe {frame} {
    dict with frame {
        if {[IsTyped $frame]} {
            return "the typed code, line $line"
        }
        return "$object:$verb[expr {$this eq $object ? "" : " (this == $this)"}], line $line"
    }
}

# No lines, if the verb has gone.
proc ::moo::shell::debugging::CodeOf {frame} {
    try {
        if {![IsTyped $frame]} {
            ::moo::shell::listing::code [dict get $frame object] [dict get $frame verb]
        } elseif {[dict exists $frame typed]} {
            # A frame's line is that of the code as the server would list it.
            split [string trimright [moo format [dict get $frame typed]] \n] \n
        }
    } trap MOO {} {}
}

proc ::moo::shell::debugging::Announce {prefix} {
    set frame [frame]
    set heading $prefix[describe $frame]
    if {[dict exists $frame error]} {
        append heading ": [dict get $frame error message]"
    }
    say $heading
    set number [dict get $frame line]
    foreach text [lrange [CodeOf $frame] $number-1 $number-1] {
        ::moo::shell::listing::line $number $text 0 1
    }
}

proc ::moo::shell::debugging::where {} {
    variable level
    set number 0
    foreach frame [Frames] {
        say [format "%s%2d  %s" [expr {$number == $level ? ">" : " "}] $number [describe $frame]]
        incr number
    }
}

proc ::moo::shell::debugging::choose {number} {
    set count [llength [Frames]]
    if {![regexp {^(0|[1-9]\d*)$} $number] || $number >= $count} {
        fail "there is no frame \"$number\": they are 0 to [expr {$count - 1}]"
    }
    variable level $number
    Announce ""
}

proc ::moo::shell::debugging::showFrame {} {
    set frame [frame]
    if {[IsTyped $frame]} {
        ShowLines [CodeOf $frame] {} [dict get $frame line]
    } else {
        showVerb [dict get $frame object] [dict get $frame verb]
    }
}

proc ::moo::shell::debugging::showVerb {object name} {
    set current 0
    if {[hasFrames]} {
        set frame [frame]
        if {[IsSameVerb [dict get $frame object] [dict get $frame verb] $object $name]} {
            set current [dict get $frame line]
        }
    }
    say [::moo::shell::listing::heading $object $name]
    ShowLines [::moo::shell::listing::code $object $name] [BreakLines $object $name] $current
}

proc ::moo::shell::debugging::ShowLines {lines breakLines current} {
    foreach text $lines {
        incr number
        ::moo::shell::listing::line $number $text \
            [expr {$number in $breakLines}] [expr {$number == $current}]
    }
}

# A verb may have several names, so equal names are not the test.
proc ::moo::shell::debugging::IsSameVerb {object name otherObject otherName} {
    expr {$object eq $otherObject && [query {
        `verb_info(object, name) == verb_info(object, other) ! ANY => 0'
    } object:obj $object name [string map {* ""} $name] other $otherName]}
}

# Each as its object, verb and line.
proc ::moo::shell::debugging::Breakpoints {} {
    lmap breakpoint [World breakpoint list] {
        regexp {^(#\d+):(.*)$} [lindex $breakpoint 0] -> object name
        list $object $name [lindex $breakpoint 1]
    }
}

proc ::moo::shell::debugging::BreakLines {object name} {
    lmap breakpoint [Breakpoints] {
        if {![IsSameVerb {*}[lrange $breakpoint 0 1] $object $name]} {
            continue
        }
        lindex $breakpoint 2
    }
}

proc ::moo::shell::debugging::listBreakpoints {} {
    variable stopsAtErrors
    set lines [lmap breakpoint [Breakpoints] {format "%s:%s, line %d" {*}$breakpoint}]
    if {$stopsAtErrors} {
        lappend lines errors
    }
    say [expr {[llength $lines] > 0 ? [join $lines \n] : "no breakpoints"}]
}

proc ::moo::shell::debugging::addBreakpoint {object name line} {
    set line [expr {$line eq "" ? 1 : $line}]
    World breakpoint add $object:$name $line
    say "breakpoint set at $object:$name, line $line"
}

# With no line, all of the verb's.
proc ::moo::shell::debugging::removeBreakpoints {object name line} {
    set lines [lsearch -all -inline [BreakLines $object $name] [expr {$line eq "" ? "*" : $line}]]
    if {[llength $lines] == 0} {
        fail "$object:$name has no breakpoint[expr {$line eq "" ? "" : " at line $line"}]"
    }
    foreach line $lines {
        World breakpoint remove $object:$name $line
    }
}

proc ::moo::shell::debugging::removeAllBreakpoints {} {
    variable stopsAtErrors 0
    foreach breakpoint [Breakpoints] {
        lassign $breakpoint object name line
        World breakpoint remove $object:$name $line
    }
}
