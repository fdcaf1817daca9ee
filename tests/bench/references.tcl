# What `$w references` costs over a whole core.

source [file join [file dirname [info script]] measure.tcl]

set core [setting CORE]
if {$core ne ""} {
    set world [moo world new -load $core]
    heading "`references` in [file tail $core]" found ms
    foreach what {$string_utils $string_utils:english_list $player:tell :tell .name length()} {
        row "`$what`" [llength [$world references $what]] \
            {*}[race [list [list $world references $what]]]
    }
}
