# The workbench's Run menu: who plays, and the world's own tasks.

::moo::tk::feature::commands Run 10 {
    "Choose Player" ChoosePlayer {}
    "Start the World's Tasks" {Do StartWorld} {-when IsUnstarted}
    Stop StopPlaying {-keys Ctrl+period}
    "Kill All Waiting Tasks" {Do KillTasks} {}
}
::moo::tk::feature::on opened ForgetPlay

oo::define ::moo::tk::Workbench {
    variable isStarted

    method player {{who ""}} {
        $console player $who
    }

    method ForgetPlay {} {
        set isStarted 0
        $console configure -player ""
    }

    method ChoosePlayer {} {
        $panes select $console
        focus $console.bar.player
    }

    method IsUnstarted {} {
        expr {!$isStarted}
    }

    method StartWorld {} {
        $console start
        set isStarted 1
        $panes select $console
    }

    method StopPlaying {} {
        $console stop
    }

    method KillTasks {} {
        set ids [catalog::waitingTasks $world]
        if {[llength $ids] > 0} {
            catalog::killTasks $world $ids
            my Changed
        }
        my Say "Waiting tasks killed: [llength $ids]."
    }
}
