# SPDX-License-Identifier: GPL-2.0-only
#
# Reads lm3435_transitions[] from machine.c, and prints it for Graphviz. A set of states, such
# as IN_STARTED, is one dashed box. Rows that stay in their state are left out.

function names(text, list) {
	gsub(/(IN|ON|TO)\(|[()| \t]/, " ", text)
	return split(text, list, " ")
}

function add(from, event, to,    edge) {
	edge = from " -> " to
	if (!(edge in label))
		order[++edges] = edge
	if (!index(label[edge] "\\n", "\\n" event "\\n"))
		label[edge] = label[edge] "\\n" event
	used[from]
}

/^#define IN_/ {
	set = $2
	sets[++num_sets] = set
	sub(/^#define [A-Z_]*/, "")
	for (i = 1; i <= names($0, list); i++)
		members[set] = members[set] (i % 3 == 1 ? "\\n" : ", ") list[i]
}

/^\t\{ IN/ {
	split(substr($0, 3), field, ",")
	sub(/\}/, "", field[4])
	names(field[4], to)
	for (i = 1; i <= names(field[1], from); i++)
		for (j = 1; j <= names(field[2], events); j++)
			if (from[i] != to[1])
				add(from[i], events[j] == "ON_FAILURE" ? "failure" : events[j], to[1])
}

END {
	print "digraph states {"
	print "graph [bgcolor=white, ranksep=0.35, nodesep=0.25]"
	print "node [shape=box, style=\"rounded,filled\", fillcolor=\"#e8eef7\", fontname=sans]"
	print "edge [fontname=sans, fontsize=10, color=\"#666666\"]"
	for (i = 1; i <= num_sets; i++)
		if (sets[i] in used)
			print sets[i] " [style=dashed, fontsize=10, label=\"" sets[i] ":" \
				members[sets[i]] "\"]"
	for (i = 1; i <= edges; i++)
		print order[i] " [label=\"" substr(label[order[i]], 3) "\"" \
			(order[i] ~ /^IN_/ ? ", style=dashed]" : "]")
	print "}"
	exit !edges
}
