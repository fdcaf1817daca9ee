# A form that opens inside a window, and stays open with the reason if what was typed is refused.

oo::class create ::moo::tk::Form {
    superclass ::moo::tk::Widget
    variable win fields command origin

    method Options {} {}

    method Build {} {
        lassign {} fields command origin
        hull configure -padding 4.5p
        ttk::label $win.title -font TkHeadingFont -width 1
        ttk::frame $win.fields
        ttk::label $win.problem -width 1
        ttk::button $win.accept -default active -command [my Callback Accept]
        ttk::button $win.cancel -text Cancel -command [my Callback close]
        grid $win.title - -sticky ew -pady {0 3p}
        grid $win.fields - -sticky ew
        grid $win.problem - -sticky ew
        grid $win.accept $win.cancel -sticky e -padx {3p 0}
        grid columnconfigure $win 0 -weight 1
        grid columnconfigure $win.fields 1 -weight 1
        foreach button [list $win.accept $win.cancel] {
            my Bind $button <Escape> close
            bind $button <Return> [list $button invoke]
        }
        bind Moo$win <Configure> [my Binding Wrap %w]
    }

    method Apply {names} {}

    method Wrap {width} {
        foreach label {title problem} {
            $win.$label configure -wraplength [expr {$width - 16}]
        }
    }

    method Restyle {} {
        $win.problem configure -foreground [palette::colour error]
        foreach field [winfo children $win.fields] {
            if {[winfo class $field] eq "Text"} {
                palette::paintText $field
            }
        }
    }

    # `rows` is {key label kind value ...}, where a kind is `line`, `lines` or {choice value ...}.
    # `prefix` is called with a dict of the values. Its error {MOO FIELD key} points at a field.
    method ask {title action rows prefix} {
        if {$command eq ""} {
            set origin [focus -lastfor $win]
        }
        destroy {*}[winfo children $win.fields]
        lassign [list {} $prefix] fields command
        foreach {key label kind value} $rows {
            dict set fields $key [my Field $win.fields.$key $kind $value]
            grid [ttk::label $win.fields.${key}Label -text $label] $win.fields.$key \
                -sticky [expr {$kind eq "lines" ? "new" : "ew"}] -padx {0 3p} -pady 1p
        }
        $win.fields configure -height 1
        $win.title configure -text $title
        $win.accept configure -text $action
        $win.problem configure -text ""
        my Restyle
        grid $win
        my Enter [lindex [dict values $fields] 0]
    }

    method Field {path kind value} {
        switch [lindex $kind 0] {
            line {
                ttk::entry $path -width 1
            }
            choice {
                ttk::combobox $path -width 1 -values [lrange $kind 1 end]
            }
            lines {
                text $path -width 1 -height 5 -wrap char -undo 1 -font TkFixedFont
                bind $path <Shift-Return> {tk::TextInsert %W \n; break}
                bind $path <Tab> {focus [tk_focusNext %W]; break}
            }
        }
        $path insert end $value
        if {$kind eq "lines"} {
            $path edit reset
        }
        my Bind $path {<Return> <KP_Enter>} Accept
        my Bind $path <Escape> close
        return $path
    }

    method Enter {field} {
        if {$field eq ""} {
            focus $win.accept
            return
        }
        focus $field
        if {[winfo class $field] eq "Text"} {
            $field tag add sel 1.0 end-1c
        } else {
            $field selection range 0 end
        }
    }

    method Accept {} {
        set values [dict map {- field} $fields {
            $field get {*}[expr {[winfo class $field] eq "Text" ? {1.0 end-1c} : {}}]
        }]
        try {
            {*}$command $values
        } trap {MOO BUSY} {} {
            $win.problem configure -text "Code is running. Wait for it, or stop it."
        } trap MOO {message details} {
            $win.problem configure -text [string toupper $message 0]
            lassign [dict get $details -errorcode] - kind key
            if {$kind eq "FIELD" && [dict exists $fields $key]} {
                focus [dict get $fields $key]
            }
        } on ok {} {
            my close
        }
    }

    method close {} {
        if {$command ne "" && [winfo exists $origin]
                && [string first $win. [focus -lastfor $win]] == 0} {
            focus $origin
        }
        set command ""
        grid remove $win
    }
}

::moo::tk::DefineCommand InlineForm ::moo::tk::Form
