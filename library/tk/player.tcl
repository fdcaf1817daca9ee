# The console's box for choosing who runs its entries.

oo::define ::moo::tk::Console {
    method BuildPlayerBox {} {
        set box [ttk::combobox $win.bar.player -width 16 -postcommand [my Callback ListPlayers]]
        bind $box <<ComboboxSelected>> [my Binding ChoosePlayer]
        bind $box <FocusIn> {%W selection range 0 end}
        my Bind $box {<Return> <KP_Enter>} ChoosePlayer
        my Bind $box <Escape> LeavePlayerBox
        return $box
    }

    method player {{who ""}} {
        if {$who ne ""} {
            my configure -player [my PlayerNamed $who]
        }
        if {$option(-player) ne ""} {
            return $option(-player)
        }
        access::query $option(-world) {} player
    }

    method PlayerNamed {who} {
        if {[regexp {^#?(\d{1,18})$} $who -> number]} {
            set found [access::query $option(-world) [list n $number] {
                valid(toobj(n)) ? {toobj(n)} | {}
            }]
        } else {
            set evaluate [list ::moo::tk::access::query $option(-world)]
            set found [::moo::players::matching $evaluate $who]
        }
        if {[llength $found] > 1} {
            throw {MOO E_INVARG} "the player \"$who\" could be [join $found { or }]"
        } elseif {[llength $found] == 0} {
            throw {MOO E_INVARG} "the world has no player \"$who\": give a player's name, or an\
                object such as #2 or \$name"
        }
        lindex $found 0
    }

    method PlayerLabels {objects} {
        lmap row [catalog::summaries $option(-world) $objects] {
            string cat [lindex $row 1] " (" [lindex $row 0] ")"
        }
    }

    method ListPlayers {} {
        try {
            set labels [my PlayerLabels [access::query $option(-world) {} players()]]
            $win.bar.player configure -values [lsort -dictionary $labels]
        } trap MOO {} {}
    }

    method ShowPlayer {} {
        try {
            $win.bar.player set [lindex [my PlayerLabels [list [my player]]] 0]
        } trap {MOO BUSY} {} {
            my Later $::moo::tk::access::retryMilliseconds ShowPlayer
        } trap MOO {} {
            $win.bar.player set $option(-player)
        }
    }

    method ChoosePlayer {} {
        try {
            my player [regsub {^.* \((#\d+)\)$} [string trim [$win.bar.player get]] {\1}]
        } trap MOO message {
            my Add error $message
        }
        my LeavePlayerBox
    }

    method LeavePlayerBox {} {
        my ShowPlayer
        $win.bar.player selection clear
        focus $input
    }
}
