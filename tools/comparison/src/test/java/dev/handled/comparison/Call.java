package dev.handled.comparison;

import dev.handled.testing.App;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A request, and what the starter is meant to make of it.
 *
 * @param status the status that a handle gives it, or 0 where it must stay as it is
 * @param declared whether that handle is the application's
 * @param retryHeaders the headers for automatic retry logic that the starter adds
 */
record Call(
        String method,
        String path,
        String body,
        List<String> headers,
        int status,
        boolean declared,
        Map<String, String> retryHeaders) {

    static Call get(String path, String... headers) {
        return new Call("GET", path, "", List.of(headers), 0, false, Map.of());
    }

    static Call send(String method, String path, String json, String... headers) {
        return new Call(
                method,
                path,
                json,
                Stream.concat(Stream.of("Content-Type", "application/json"), Stream.of(headers))
                        .toList(),
                0,
                false,
                Map.of());
    }

    Call declaredAs(int status) {
        return new Call(method, path, body, headers, status, true, retryHeaders);
    }

    Call builtInAs(int status) {
        return new Call(method, path, body, headers, status, false, retryHeaders);
    }

    Call withRetryHeaders(Map<String, String> added) {
        return new Call(method, path, body, headers, status, declared, added);
    }

    HttpRequest to(App app) {
        HttpRequest.Builder request = HttpRequest.newBuilder(app.uri(path))
                .timeout(Duration.ofSeconds(30))
                .method(method, HttpRequest.BodyPublishers.ofString(body));
        for (int i = 0; i < headers.size(); i += 2) {
            request.setHeader(headers.get(i), headers.get(i + 1));
        }
        return request.build();
    }
}
