package dev.handled.http;

import dev.handled.internal.http.AdapterExchange;
import dev.handled.outcome.Outcome;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.Map;
import org.springframework.http.HttpStatus;

/** The body of Boot's default error attributes, whose order differs between the web stacks. */
final class BootFormat implements ProblemFormat {

    @Override
    @SuppressWarnings("JavaUtilDate") // Boot uses a Date, and mappers format an Instant differently
    public Object body(Map<String, Object> problem, Outcome outcome, ProblemExchange exchange) {
        String requestId = exchange instanceof AdapterExchange own ? own.reactiveId() : null;
        String path = RequestPaths.toUriReference(exchange.path());
        HttpStatus known = HttpStatus.resolve(outcome.status());
        Map<String, Object> body = new LinkedHashMap<>();
        body.put("timestamp", new Date());
        if (requestId != null) {
            body.put("path", path);
        }
        body.put("status", outcome.status());
        body.put("error", known != null ? known.getReasonPhrase() : "Http Status " + outcome.status());
        body.put(requestId != null ? "requestId" : "path", requestId != null ? requestId : path);
        return body;
    }
}
