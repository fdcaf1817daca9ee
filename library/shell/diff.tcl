# moosh diff: what differs between two databases or folders, for people or as a patch.

::moo::shell::use world

source -encoding utf-8 [file join $::moo::shell::home .. unified.tcl]

proc ::moo::shell::diff::main {words} {
    set given [options words -encoding {-patch -paste}]
    if {[llength $words] != 2} {
        usageError "diff needs an old and a new database or folder"
    }
    if {[dict exists $given -patch] && [dict exists $given -paste]} {
        usageError "give -patch or -paste, not both"
    }
    lassign [lmap path $words {
        ::moo::shell::world::create [dict merge [dict filter $given key -encoding] [list -db $path]]
    }] old new
    set changes [moo diff $old $new]
    if {[dict exists $given -patch]} {
        say [moo patch $old $new]
    } elseif {[llength $changes] == 0} {
        return 0
    } elseif {[dict exists $given -paste]} {
        package require moo::patch
        say [join [::moo::patching::lines $old $new] \n]
    } else {
        Show $changes [Titles $old $new]
    }
    expr {[llength $changes] > 0}
}

# A dict from each object to its number, $name and name.
proc ::moo::shell::diff::Titles {old new} {
    foreach world [list $old $new] {
        set outline [::moo::Inspect outline $world]
        set names [lreverse [dict get $outline names]]
        dict for {object attributes} [dict get $outline objects] {
            set name [expr {[dict exists $names $object] ? " \$[dict get $names $object]" : ""}]
            dict set titles $object "$object$name [moo quote str [dict get $attributes name]]"
        }
    }
    return $titles
}

proc ::moo::shell::diff::Show {changes titles} {
    set last ""
    foreach entry $changes {
        dict with entry {}
        if {$object ne $last} {
            say [expr {$last eq "" ? "" : "\n"}][dict get $titles $object]
            set last $object
        }
        if {$kind eq "attribute"} {
            say "  changed $name: [Field $name $old] -> [Field $name $new]"
            continue
        }
        say "  $change $kind[expr {$kind eq "object" ? "" : " $name"}]"
        foreach key [dict keys [dict remove [dict merge $old $new] definer clear]] {
            ShowField $key [lmap side [list $old $new] {
                if {$side eq ""} continue
                dict get $side $key
            }] $change
        }
    }
}

proc ::moo::shell::diff::Field {key text} {
    if {$key in {name names}} {
        return [moo quote str $text]
    }
    expr {$text ne "" ? $text : $key eq "value" ? "(clear)" : "(none)"}
}

# `texts` has the old and the new text, or just the one that there is.
proc ::moo::shell::diff::ShowField {key texts change} {
    lassign $texts first second
    if {$change eq "changed" ? $first eq $second : $key in {name names index}} {
        return
    }
    if {$key ne "code" && ($key ne "value" || [string length $first$second] <= 72)} {
        say "    $key: [join [lmap text $texts {Field $key $text}] { -> }]"
        return
    }
    set sides [lmap text $texts {
        expr {$key eq "code" ? [lrange [split $text \n] 0 end-1] : [ValueLines [Field $key $text]]}
    }]
    if {$change eq "added"} {
        set sides [linsert $sides 0 {}]
    }
    foreach line [::moo::unified::hunks [lindex $sides 0] [lindex $sides 1]] {
        say "    $line"
    }
}

# A literal with a line for each element, and with the brackets of the outermost list or map on
# lines of their own.
proc ::moo::shell::diff::ValueLines {literal} {
    set lines {}
    set line ""
    set depth 0
    foreach token [regexp -all -inline {"(?:[^"\\]|\\.)*"|, |[][{}]|[^]["{},]+} $literal] {
        if {$token in {\} \]} && [incr depth -1] == 0} {
            lappend lines $line
            set line ""
        }
        append line $token
        if {$token in {\{ \[} && [incr depth] == 1
                || $token eq ", " && ($depth == 1 || [string length $line] > 72)} {
            lappend lines [string trimright $line]
            set line [string repeat "  " [expr {min($depth, 8)}]]
        }
    }
    lappend lines $line
}
