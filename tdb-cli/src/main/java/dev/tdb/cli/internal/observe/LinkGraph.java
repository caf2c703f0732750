package dev.tdb.cli.internal.observe;

import dev.tdb.engine.internal.inspect.Listing;
import dev.tdb.sdt.internal.cache.Fragment;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/**
 * The links between fragments, as an arc diagram: fragments stand in address order, with links to later code on the
 * right and links back, which close loops, on the left. No arc can cross a box.
 */
final class LinkGraph {
    private static final int WIDTH = 900;
    private static final int BOX_WIDTH = 380;
    private static final int BOX_HEIGHT = 24;
    private static final int PITCH = 30;
    private static final int LEFT = (WIDTH - BOX_WIDTH) / 2;
    private static final int NAME_LENGTH = 34;

    private final Html html;
    private final List<HotFragment> nodes;
    private final List<Fragment> order;

    LinkGraph(Html html, List<HotFragment> fragments) {
        this.html = html;
        nodes = fragments.stream()
                .sorted(Comparator.comparingLong(hot -> hot.fragment().entry().pc))
                .toList();
        order = nodes.stream().map(HotFragment::fragment).toList();
    }

    void draw() {
        html.open("svg", "width", WIDTH, "height", nodes.size() * PITCH + 2, "aria-label", "Links between fragments")
                .markup("<marker id='arrow' viewBox='0 0 8 8' refX='8' refY='4' markerWidth='8' markerHeight='8'"
                        + " markerUnits='userSpaceOnUse' orient='auto'><path d='M0 0L8 4L0 8z'/></marker>");
        for (int from = 0; from < nodes.size(); from++) {
            html.open("g", "class", order.get(from).kind() == Fragment.Kind.TRACE ? "trace" : "plain");
            for (int to : targets(nodes.get(from))) {
                arc(from, to);
            }
            box(nodes.get(from), from * PITCH + 1);
            html.close("g");
        }
        html.close("svg");
    }

    private int[] targets(HotFragment node) {
        return node.rows().stream()
                .map(Listing.Row::link)
                .filter(Objects::nonNull)
                .mapToInt(order::indexOf)
                .filter(index -> index >= 0)
                .distinct()
                .toArray();
    }

    private void arc(int from, int to) {
        boolean forwards = to > from;
        int x = forwards ? LEFT + BOX_WIDTH : LEFT;
        int bulge = x + (forwards ? 1 : -1) * (36 + Math.abs(to - from) * LEFT / HotFragment.SHOWN);
        int start = from * PITCH + BOX_HEIGHT / 2 + 7;
        int end = to * PITCH + BOX_HEIGHT / 2 - 5;
        String path = "M" + x + " " + start + "C" + bulge + " " + start + " " + bulge + " " + end + " " + x + " " + end;
        html.element("path", "", "class", "link", "d", path, "marker-end", "url(#arrow)");
    }

    private void box(HotFragment node, int top) {
        String name = node.name();
        int baseline = top + BOX_HEIGHT / 2 + 4;
        html.open("a", "href", "#" + node.id())
                .element("title", name)
                .element("rect", "", "x", LEFT, "y", top, "width", BOX_WIDTH, "height", BOX_HEIGHT, "rx", 4)
                .element("text", node.id(), "x", LEFT + 8, "y", baseline)
                .element("text", shorten(name), "x", LEFT + 72, "y", baseline)
                .element(
                        "text",
                        HtmlReport.percent(node),
                        "x",
                        LEFT + BOX_WIDTH - 8,
                        "y",
                        baseline,
                        "text-anchor",
                        "end")
                .close("a");
    }

    /** Keeps the end, where the offset is. */
    private static String shorten(String name) {
        int half = NAME_LENGTH / 2;
        return name.length() <= NAME_LENGTH
                ? name
                : name.substring(0, half - 1) + "…" + name.substring(name.length() - half);
    }
}
