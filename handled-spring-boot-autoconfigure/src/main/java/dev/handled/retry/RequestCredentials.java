package dev.handled.retry;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.http.HttpRequest;
import org.springframework.util.StringUtils;

/**
 * Recognises by name the headers and query parameters that identify the caller. Missing one makes users share a hold;
 * including one that differs for each request lets every request bypass it.
 */
final class RequestCredentials {

    private static final Pattern CERTAIN = Pattern.compile(
            "authorization|.*(api|subscription|access)[-_]?key|.*(auth|access|api|private|user|session)[-_]?token");

    /** In a query these count only where nothing is certain, as most are cursors there. */
    private static final Pattern VAGUE = Pattern.compile(
            "key|(?!clienttoken|.*(csrf|xsrf|page|next|continuation|sync|idempotency|request)[-_]?token).*token");

    private RequestCredentials() {}

    static List<String> of(HttpRequest request) {
        List<String> headers = request.getHeaders().headerSet().stream()
                .map(header -> header.getKey().toLowerCase(Locale.ROOT) + "=" + header.getValue())
                .toList();
        List<String> query =
                List.of(StringUtils.tokenizeToStringArray(request.getURI().getRawQuery(), "&"));
        boolean certain = Stream.concat(headers.stream(), query.stream()).anyMatch(pair -> isNamed(pair, CERTAIN));
        return Stream.concat(
                        headers.stream()
                                .filter(pair ->
                                        pair.startsWith("cookie=") || isNamed(pair, CERTAIN) || isNamed(pair, VAGUE)),
                        query.stream().filter(pair -> isNamed(pair, certain ? CERTAIN : VAGUE)))
                .sorted()
                .toList();
    }

    private static boolean isNamed(String pair, Pattern names) {
        return names.matcher(pair.split("=", 2)[0].toLowerCase(Locale.ROOT)).matches();
    }
}
