# What the tests of moo::tk start from: shell.tcl, Tk if there is a display, and a user's hands.

source [file join [file dirname [info script]] shell.tcl]

# Where a workbench that is run as a program keeps its settings.
set env(XDG_CONFIG_HOME) [file join [pwd] config]

set argv {}
testConstraint display [expr {![catch {package require Tk}]}]
if {[testConstraint display]} {
    package require moo::tk
    wm geometry . 900x600+0+0
}

set backgroundErrors {}
interp bgerror {} {apply {{message details} {
    lappend ::backgroundErrors [dict get $details -errorinfo]
}}}

# A test with `w`, a fresh world. It fails on a background error too, and its windows are cleared.
proc scene {name description body result} {
    tailcall test $name $description -constraints display -setup {
        moo world create w
        set ::events {}
    } -body $body -cleanup {
        destroy {*}[winfo children .]
        catch {w destroy}
        update
        if {[llength $::backgroundErrors] > 0} {
            error [lindex $::backgroundErrors 0][set ::backgroundErrors {}]
        }
    } -result [list {*}$result]
}

proc show {kind path args} {
    pack [moo::tk::$kind $path {*}$args] -fill both -expand 1
    await {[winfo viewable .]}
}

# As waitUntil, with the display brought up to date before and after.
proc await {condition} {
    update
    uplevel 1 [list waitUntil $condition]
    update
}

# A window manager shows a window, and gives it the focus, in its own time.
proc press {window args} {
    set top [winfo toplevel $window]
    await {[winfo viewable $top]}
    focus -force $window
    await {[focus] ne "" && [winfo toplevel [focus]] eq $top}
    foreach key $args {
        event generate [focus] <$key>
        update
    }
}

proc type {window text} {
    set names {
        " " space \n Return ( parenleft ) parenright ; semicolon = equal + plus \" quotedbl
        : colon $ dollar . period # numbersign _ underscore , comma
    }
    press $window {*}[lmap character [split $text ""] {
        string cat Key- [string map $names $character]
    }]
}

proc click {window {x 5} {y 5} {count 1}} {
    # Tk counts clicks by their times, so those of separate calls are set far apart.
    incr ::clickTime 5000
    event generate $window <Enter> -x $x -y $y
    event generate $window <Motion> -x $x -y $y
    for {set i 0} {$i < $count} {incr i} {
        event generate $window <Button-1> -x $x -y $y -time $::clickTime
        event generate $window <ButtonRelease-1> -x $x -y $y -time $::clickTime
    }
}

proc clickLink {text} {
    set index [lindex [$text tag ranges link] 0]
    $text see $index
    update
    lassign [$text bbox $index+1c] x y
    click $text [incr x 2] [incr y 2]
    update
}

# Returns the last line that the console shows once the entry has run.
proc runEntry {console entry} {
    $console submit $entry
    await {![$console running]}
    lindex [split [$console get] \n] end-1
}

proc tagged {text tag} {
    lmap {first last} [$text tag ranges $tag] {$text get $first $last}
}

proc labels {tree {item {}}} {
    lmap child [$tree children $item] {$tree item $child -text}
}

proc addVerb {object names code} {
    w eval -vars [list o:obj $object names $names] {
        add_verb(o, {player, "rxd", names}, {"any", "any", "any"})
    }
    w program $object:[string map {* ""} [lindex $names 0]] $code
}
