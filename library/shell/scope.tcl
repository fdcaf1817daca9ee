# The variables that code at the console sees: those of a stopped frame, or else the kept ones,
# with `me` and `here`.

::moo::shell::use debugging
::moo::shell::use session

namespace eval ::moo::shell::scope {
    # What each word means, until code sets a variable of that name.
    variable pronouns {me who here {`who.location ! ANY => #-1'}}

    # The variables that code has named, in lower case.
    variable names {}
}

# The options of `eval` for code that is about to run.
proc ::moo::shell::scope::options {code} {
    variable names
    variable pronouns
    if {$::moo::shell::debugging::isStopped} {
        return [list -frame $::moo::shell::debugging::level]
    }
    set values {}
    foreach name [VariablesIn $code] {
        dict set names $name {}
        if {[dict exists $pronouns $name]} {
            lappend values $name:obj [Pronoun $name]
            if {[Sets $code $name]} {
                dict unset pronouns $name
            }
        }
    }
    list -keep -vars $values
}

# The literal of an expression's value.
proc ::moo::shell::scope::evaluate {expression} {
    variable pronouns
    set name [string tolower $expression]
    if {$::moo::shell::debugging::isStopped && [dict exists $pronouns $name] && ![isSet $name]} {
        return [Pronoun $name]
    }
    ::moo::shell::session::aside {Evaluate $expression {*}[options $expression]}
}

proc ::moo::shell::scope::Evaluate {expression args} {
    if {"-frame" ni $args} {
        lappend args -player $::moo::shell::session::player
    }
    $::moo::shell::session::world eval {*}$args -literal $expression
}

proc ::moo::shell::scope::isSet {name} {
    dict exists [variables $name] $name
}

# A dict of the literals of the variables that are set, among those that match a lower-case pattern.
proc ::moo::shell::scope::variables {{pattern *}} {
    variable names
    variable pronouns
    set found {}
    if {$::moo::shell::debugging::isStopped} {
        dict for {name literal} [dict get [::moo::shell::debugging::frame] variables] {
            dict set found [string tolower $name] $literal
        }
        return [dict filter $found key $pattern]
    }
    foreach name [dict keys $names $pattern] {
        if {![dict exists $pronouns $name]
                && ![catch {::moo::shell::session::aside {Evaluate $name -keep}} literal]} {
            dict set found $name $literal
        }
    }
    return $found
}

proc ::moo::shell::scope::Pronoun {name} {
    variable pronouns
    ::moo::shell::session::query [dict get $pronouns $name] who:obj $::moo::shell::session::player
}

# The names in the code, but for those of properties, verbs and functions.
proc ::moo::shell::scope::VariablesIn {code} {
    set words [lmap token [moo tokens $code] {
        lassign $token kind first last
        if {$kind eq "comment"} {
            continue
        }
        list $kind [string tolower [string range $code $first $last]]
    }]
    set found {}
    for {set i 0} {$i < [llength $words]} {incr i} {
        lassign [lindex $words $i] kind word
        if {$kind eq "name" && [lindex $words $i-1 1] ni {. : $}
                && ([lindex $words $i+1 1] ne "(" || [lindex $words $i-1 0] eq "keyword"
                    && [lindex $words $i-1 1] in {except fork while})} {
            dict set found $word {}
        }
    }
    dict keys $found
}

# Whether code that names a variable, and can run, also sets it.
proc ::moo::shell::scope::Sets {code name} {
    foreach finding [moo check $code] {
        set message [dict get $finding message]
        if {[string match -nocase "the variable \"$name\" is read but never set*" $message]
                || ([dict get $finding severity] eq "error"
                    && ![string match -nocase *function* $message])} {
            return 0
        }
    }
    return 1
}
