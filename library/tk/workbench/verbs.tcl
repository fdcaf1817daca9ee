# The workbench's tabs, one for each open verb.

::moo::tk::feature::commands File 50 {
    "Install Verb" {Do InstallCurrent} {-keys F5 -when HasVerb}
    "Close Verb" {Do CloseVerb} {-keys Ctrl+W -when HasVerb}
}
::moo::tk::feature::commands Edit 90 {
    Format {Do Format} {-when HasVerb}
}

oo::define ::moo::tk::Workbench {
    method HasVerb {} {
        expr {[$tabs select] ne ""}
    }

    method OpenVerb {place} {
        dict with place {}
        set found [catalog::verb $world $object $names $index]
        set identity [list $object {*}[lrange $found 0 1]]
        set tab [lindex [lmap each [$tabs tabs] {
            expr {[$each identity] eq $identity ? $each : [continue]}
        }] 0]
        if {$tab eq ""} {
            set tab [EditVerb $tabs.verb[info cmdcount] -world $world -font $option(-font)]
            $tab attach $object $found
            $tabs add $tab
            bind $tab <<EditorChanged>> [my Binding ShowState]
            my Tell verb $tab
        }
        $tabs select $tab
        my ShowState
        $tab goto $line
        focus [$tab text]
        my Say ""
    }

    method Current {} {
        if {[$tabs select] eq ""} {
            throw {MOO E_VERBNF} "No verb is open."
        }
        $tabs select
    }

    method InstallCurrent {} {
        my Install [my Current]
    }

    method Install {tab} {
        if {[$tab stale] && [my Ask okcancel "Replace the newer code of [my Title $tab]?" \
                "The verb has been changed in the world since you opened it."] ne "ok"} {
            return 0
        }
        set remark [$tab install]
        my Tell installed $tab
        my Changed
        my Say [string trim "Installed [my Title $tab]. $remark"]
        return 1
    }

    method Format {} {
        [my Current] format
    }

    method CloseVerb {} {
        set tab [my Current]
        if {[$tab modified]} {
            set answer [my Ask yesnocancel "Install [my Title $tab]?" \
                "Otherwise your edits are lost."]
            if {$answer ne "no" && ($answer ne "yes" || ![my Install $tab])} {
                return
            }
        }
        destroy $tab
        my ShowState
        focus [expr {[$tabs select] eq "" ? $browser : [$tabs select]}]
    }
}
