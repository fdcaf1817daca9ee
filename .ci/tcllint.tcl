# usage: tclsh tcllint.tcl file ...
#
# Lints Tcl without running it. Tcl's own compiler finds the syntax errors and lists the commands,
# those inside control structures included. The bodies that it leaves for later (of procedures,
# tests and the like) are compiled in their turn.

set maxLineLength 100

# The least and the most arguments of common commands. A file's own procedures are added.
set coreArity {
    append {1 Inf} apply {1 Inf} break {0 0} catch {1 3} close {1 2} continue {0 0} error {1 3}
    expr {1 Inf} for {4 4} foreach {3 Inf} gets {1 2} if {2 Inf} incr {1 2} join {1 2}
    lappend {1 Inf} lassign {1 Inf} lindex {1 Inf} linsert {2 Inf} llength {1 1} lmap {3 Inf}
    lrange {3 3} lrepeat {1 Inf} lreplace {3 Inf} lreverse {1 1} lsearch {2 Inf} lset {2 Inf}
    open {1 3} proc {3 3} puts {1 3} regexp {2 Inf} regsub {3 Inf} rename {2 2} set {1 2}
    split {1 2} switch {2 Inf} throw {2 2} try {1 Inf} upvar {2 Inf} while {2 2}
}

# Which word of these commands is a script.
set scriptWord {locally 1 memoryGrowth 1 outcome 1 time 1 destructor 1}

proc report {line message} {
    lappend ::findings [list $line $message]
}

proc newlines {text} {
    regexp -all {\n} $text
}

# The words of one command, as written, each as {line text}.
proc splitWords {command line} {
    set words {}
    set word ""
    foreach {-> piece gap} [regexp -all -inline {((?:[^\s\\]|\\[^\n])+)((?:\s|\\\n)*)} $command] {
        append word $piece
        if {[info complete "x $word"]} {
            lappend words [list $line $word]
            incr line [newlines $word$gap]
            set word ""
        } else {
            append word $gap
        }
    }
    return $words
}

proc isBraced {text} {
    expr {[string match "\{*\}" $text] && ![regexp {^\{\*\}.} $text]}
}

proc inside {text} {
    expr {[isBraced $text] ? [string range $text 1 end-1] : $text}
}

proc checkBody {word {parameters {}} {isProcedure 0}} {
    lassign $word line text
    if {[isBraced $text]} {
        checkScript [inside $text] $line $parameters $isProcedure
    }
}

# The indexes of the words that are expressions.
proc expressionWords {texts} {
    switch -- [lindex $texts 0] {
        expr {lrange [lsearch -all $texts *] 1 end}
        if {lmap index [lsearch -all -regexp $texts {^(else)?if$}] {incr index}}
        while {list 1}
        for {list 2}
    }
}

proc noteProcedure {name parameters} {
    set most [llength $parameters]
    if {[lindex $parameters end] eq "args"} {
        set most Inf
        set parameters [lrange $parameters 0 end-1]
    }
    set least [llength $parameters]
    while {[llength [lindex $parameters $least-1]] == 2} {
        incr least -1
    }
    # A name that is defined twice could mean either.
    dict set ::arity $name [expr {[dict exists $::arity $name] ? {0 Inf} : [list $least $most]}]
}

proc checkProcedure {name parameters body} {
    set parameters [lindex $parameters 1]
    if {![isBraced $parameters] && [regexp {[$\[]} $parameters]} {
        checkBody $body
        return
    }
    checkBody $body [inside $parameters] [expr {$name ne ""}]
    if {$name ne ""} {
        noteProcedure $name [inside $parameters]
    }
}

proc checkTest {words} {
    set texts [lmap word $words {lindex $word 1}]
    if {[string match -* [lindex $texts 3]]} {
        foreach {option value} [lrange $words 3 end] {
            if {[lindex $option 1] in {-setup -body -cleanup}} {
                checkBody $value
            }
        }
    } else {
        checkBody [lindex $words end-1]
    }
    lassign [lindex $words 1] line name
    if {![regexp {[$\[]} $name] && [incr ::testNames($name)] > 1} {
        report $line "there is already a test named $name"
    }
}

proc checkCommand {command line} {
    set words [splitWords $command $line]
    set texts [lmap word $words {lindex $word 1}]
    set name [lindex $texts 0]
    if {[lsearch -regexp $texts {^\{\*\}.}] < 0} {
        lappend ::calls $line $name [expr {[llength $words] - 1}]
    }
    foreach index [expressionWords $texts] {
        if {![isBraced [lindex $texts $index]] && [regexp {[$\[]} [lindex $texts $index]]} {
            report $line "the expression of \"$name\" is not braced"
        }
    }

    if {$name in {proc method} && [llength $words] == 4} {
        checkProcedure [expr {$name eq "proc" ? [lindex $texts 1] : ""}] {*}[lrange $words 2 3]
    } elseif {$name eq "apply" && [isBraced [lindex $texts 1]]} {
        lassign [lindex $words 1] lambdaLine lambda
        checkProcedure "" {*}[lrange [list {*}[splitWords [inside $lambda] $lambdaLine] {} {}] 0 1]
    } elseif {$name in {test tcltest::test} && [llength $words] > 4} {
        checkTest $words
    } elseif {[regexp {^(namespace eval|oo::class create|oo::define)} [lrange $texts 0 1]]} {
        checkBody [lindex $words end]
    } elseif {[dict exists $::scriptWord $name]} {
        checkBody [lindex $words [dict get $::scriptWord $name]]
    }
}

# Tcl compiles a syntax error into two pushes, of its message and its options, and a "syntax".
proc checkSyntax {code line} {
    set pushed {}
    dict for {pc instruction} [dict get $code instructions] {
        if {[regexp {^push\d @(\d+)} $instruction -> index]} {
            lappend pushed [lindex [dict get $code literals] $index]
        } elseif {[lindex $instruction 0] eq "syntax"} {
            lassign [lrange $pushed end-1 end] message options
            set offset [expr {[dict get $options -errorline] - 1}]
            set start 0
            foreach command [dict get $code commands] {
                if {[dict get $command codefrom] <= $pc && $pc <= [dict get $command codeto]} {
                    set start [dict get $command scriptfrom]
                }
            }
            incr offset [newlines [string range [dict get $code script] 0 $start-1]]
            report [expr {$line + $offset}] [lindex [split $message \n] 0]
        }
    }
}

# Whatever sets a variable has to name it, so one that appears only after "$" is never set.
proc checkVariables {code line} {
    set script [dict get $code script]
    set bare [regsub -all {\$\{?\w+} $script ""]
    if {[regexp {dict with|source } $script]} {
        return
    }
    foreach variable [dict get $code variables] {
        lassign $variable flags name
        if {"arg" ni $flags && [regexp {^\w+$} $name] && ![regexp "\\m$name\\M" $bare]} {
            set before [string range $script 0 [string first $name $script]]
            report [expr {$line + [newlines $before]}] "\"$name\" is read but never set"
        }
    }
}

proc checkScript {script line parameters isProcedure} {
    # Compiled as a lambda, because some commands are compiled only where there are local variables.
    if {[catch {tcl::unsupported::getbytecode lambda [list $parameters $script]} code]} {
        report $line $code
        return
    }
    checkSyntax $code $line
    if {$isProcedure} {
        checkVariables $code $line
    }
    foreach command [dict get $code commands] {
        set before [string range $script 0 [dict get $command scriptfrom]-1]
        checkCommand [dict get $command script] [expr {$line + [newlines $before]}]
    }
}

proc checkCalls {} {
    foreach {line name count} $::calls {
        if {[dict exists $::arity $name]} {
            lassign [dict get $::arity $name] least most
            if {$count < $least || $count > $most} {
                report $line "wrong number of arguments for \"$name\": $count"
            }
        }
    }
}

proc checkLayout {text} {
    set line 0
    foreach content [split $text \n] {
        incr line
        if {[regexp {\t|\s$} $content]} {
            report $line "tab or trailing white space"
        }
        if {[string length $content] > $::maxLineLength} {
            report $line "longer than $::maxLineLength characters"
        }
    }
    if {[string index $text end] ne "\n"} {
        report $line "no newline at the end of the file"
    }
}

set status 0
foreach path $argv {
    set channel [open $path]
    fconfigure $channel -encoding utf-8 -translation lf
    set text [read $channel]
    close $channel

    set findings {}
    set calls {}
    set arity $coreArity
    array unset testNames
    checkLayout $text
    checkScript $text 1 {} 0
    checkCalls
    foreach finding [lsort -integer -index 0 [lsort -unique $findings]] {
        puts "$path:[join $finding {: }]"
        set status 1
    }
}
exit $status
