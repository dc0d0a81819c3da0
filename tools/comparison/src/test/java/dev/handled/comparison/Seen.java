package dev.handled.comparison;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * All that one request showed, to the client and inside the application.
 *
 * @param logs each warning or worse, and each line of the starter's, as its logger and level
 * @param span the exceptions of the server's span if that failed, else nothing
 * @param filters what the outermost and the innermost filter, an interceptor and an aspect saw
 */
record Seen(
        int status,
        Map<String, List<String>> headers,
        String body,
        List<String> logs,
        List<String> span,
        List<String> filters) {

    static final String BROKEN_OFF = "<broken off>";

    boolean isProblem() {
        return List.of("application/problem+json").equals(headers.get("content-type")) && body.contains("\"code\":");
    }

    Seen copy() {
        return new Seen(
                status,
                new TreeMap<>(headers),
                body,
                new ArrayList<>(logs),
                new ArrayList<>(span),
                new ArrayList<>(filters));
    }

    Seen with(int status, String body) {
        return new Seen(status, headers, body, logs, span, filters);
    }

    void takeHeaders(Seen other, String... names) {
        for (String name : names) {
            headers.compute(name, (key, own) -> other.headers.get(key));
        }
    }
}
