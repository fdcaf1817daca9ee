# Times the widgets on large inputs, redrawing included. It needs a display.

source [file join [file dirname [info script]] measure.tcl]
package require moo::tk

proc measure {label count script} {
    set microseconds [lindex [time {uplevel #0 $script; update} $count] 0]
    row $label [expr {$microseconds / 1000.0}]
}

heading action ms
pack [moo::tk::editor .editor -height 40]
set line {if (x > 1) player:tell("Some text ", tostr(#12, E_PERM), {1, 2.5}); endif}
update
measure "load a verb of 2,000 lines" 1 {.editor load "x = 1; /**/\n[string repeat $line\n 1999]"}
.editor goto 1990
measure "a keystroke near its end" 100 {.editor text insert insert " "}
measure "check it" 10 {.editor check}
destroy .editor

set world [moo world new]
$world eval {for i in [1..100000] create(#1).name = tostr("thing ", i); endfor}
measure "open a browser on 100,000 children of one parent" 1 {
    pack [moo::tk::browser .browser -world $world]
}
measure "select one of them" 1 {.browser select #77777}
measure "search them all" 1 {.browser search "thing 99999"}
exit
