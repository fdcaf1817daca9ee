# Exporting a core and loading it from a folder, against `moosh check`, each as a whole process.

source [file join [file dirname [info script]] measure.tcl]

proc moosh {args} {
    exec -ignorestderr [info nameofexecutable] $::moosh {*}$args 2>@1
}

set moosh [lindex $argv 0]
set core [setting CORE]
if {$core ne ""} {
    set folder [scratchFile folder]
    set made 0
    moosh export $core $folder
    set titles {"`moosh check`" "export to a new folder" "export over the same" "load the folder"}
    set times [race {
        {catch {moosh check $core}}
        {moosh export $core [scratchFile folder[incr made]]}
        {moosh export $core $folder}
        {moosh -db $folder -e 1}
    }]
    heading [file tail $core] ms "against `check`"
    foreach title $titles time $times {
        row $title $time [format "%.1f x" [expr {$time / [lindex $times 0]}]]
    }
    removeScratchFiles
}
