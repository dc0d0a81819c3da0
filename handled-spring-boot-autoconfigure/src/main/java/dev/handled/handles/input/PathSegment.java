package dev.handled.handles.input;

import java.util.ArrayList;
import java.util.List;

/** One step from a bound object to the value at fault: a Java property, or an index or key. */
record PathSegment(String name, boolean indexed) {

    /** Reads a field path such as {@code items[0].quantity}. It ends at an element of a set, which has no index. */
    static List<PathSegment> parse(String path) {
        List<PathSegment> steps = new ArrayList<>();
        int at = 0;
        while (at < path.length()) {
            if (path.charAt(at) == '.') {
                at++;
            } else if (path.charAt(at) == '[') {
                int end = closingBracket(path, at);
                if (end <= at + 1) {
                    break;
                }
                steps.add(new PathSegment(path.substring(at + 1, end), true));
                at = end + 1;
            } else {
                int end = at;
                while (end < path.length() && path.charAt(end) != '.' && path.charAt(end) != '[') {
                    end++;
                }
                steps.add(new PathSegment(path.substring(at, end), false));
                at = end;
            }
        }
        return steps;
    }

    /**
     * Map keys are not escaped, so a key ends at the first bracket that is followed by another segment or by the end of
     * the path.
     */
    private static int closingBracket(String path, int open) {
        int end = path.indexOf(']', open);
        while (end >= 0 && end + 1 < path.length() && path.charAt(end + 1) != '.' && path.charAt(end + 1) != '[') {
            end = path.indexOf(']', end + 1);
        }
        return end;
    }

    static String toPointer(List<PathSegment> steps) {
        StringBuilder pointer = new StringBuilder();
        for (PathSegment step : steps) {
            pointer.append('/').append(step.name().replace("~", "~0").replace("/", "~1"));
        }
        return pointer.toString();
    }

    static String toParameter(List<PathSegment> steps) {
        StringBuilder name = new StringBuilder();
        for (PathSegment step : steps) {
            name.append(step.indexed() ? "[" + step.name() + "]" : name.isEmpty() ? step.name() : "." + step.name());
        }
        return name.toString();
    }
}
