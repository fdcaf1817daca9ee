# Lays out the body of a verb in an object file, keeping the spellings that only such files have.
#
# To `moo format`, a // comment is an error and "\n" is a needless way to write "n". So each is
# swapped for a numbered comment or string while the code is laid out.

proc ::moo::shell::spellings::layOut {code} {
    # No tokens that are laid side by side can spell this.
    set mark <##>
    while {[string first $mark $code] >= 0} {
        set mark <##[incr tries]>
    }
    set hidden {}
    set laidOut [moo format -keep [Hide $code $mark hidden]]
    set result ""
    set isSplit 0
    foreach {before index} [split [string map [list $mark \0] $laidOut] \0] {
        if {$result ne ""} {
            set before [string range $before [expr {$isComment ? 2 : 1}] end]
            # Another comment has come to follow on the line, and would become part of this one.
            if {$isComment && [string index $before 0] eq " "} {
                set before \n$before
                set isSplit 1
            }
        }
        if {$index eq ""} {
            append result $before
        } else {
            set isComment [string match //* [lindex $hidden $index]]
            append result [string range $before 0 end-[expr {$isComment ? 2 : 1}]] \
                [lindex $hidden $index]
        }
    }
    if {$isSplit} {
        tailcall layOut $result
    }
    return $result
}

# The first and last index of each.
proc ::moo::shell::spellings::stringsAndComments {code} {
    regexp -all -inline -indices {"(?:[^"\\\n]|\\[^\n])*"|//[^\n]*|/\*(?:[^*]|\*+[^*/])*\*+/} $code
}

proc ::moo::shell::spellings::Hide {code mark hiddenName} {
    upvar 1 $hiddenName hidden
    set result ""
    set next 0
    foreach range [stringsAndComments $code] {
        set text [string range $code {*}$range]
        if {[string match //* $text]} {
            set standIn /*$mark[llength $hidden]$mark*/
        } elseif {[string match \"*\\\\* $text]} {
            set standIn \"$mark[llength $hidden]$mark\"
        } else {
            continue
        }
        append result [string range $code $next [lindex $range 0]-1] $standIn
        lappend hidden $text
        set next [expr {[lindex $range 1] + 1}]
    }
    append result [string range $code $next end]
}
