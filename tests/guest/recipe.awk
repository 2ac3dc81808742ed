# SPDX-License-Identifier: GPL-2.0-only
# Prints the block that follows the comment ".. tested as: NAME" in the manual.
#
# Of a console block it prints the commands, or with -v part=output what they print.
# It fails if the manual has no such block.

$0 == ".. tested as: " name { found = inside = 1; next }
!inside || !NF { next }
$2 == "code-block::" && !language { language = $3; next }
!sub(/^   /, "") { exit }
language != "console" { print; next }

{
	is_command = continued || sub(/^\$ /, "")
	continued = is_command && /[\\|]$/
	if (is_command == (part != "output"))
		print
}

END { exit !found }
