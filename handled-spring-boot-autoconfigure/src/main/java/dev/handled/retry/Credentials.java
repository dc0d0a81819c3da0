package dev.handled.retry;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.http.HttpRequest;
import org.springframework.util.StringUtils;

/**
 * Tells by their names which headers and query parameters say who is calling. One too few makes users share a wait, and one
 * too many, that differs for each request, lets them all past it.
 */
final class Credentials {

    private static final Pattern CERTAIN = Pattern.compile(
            "authorization|.*(api|subscription|access)[-_]?key|.*(auth|access|api|private|user|session)[-_]?token");

    /** These count only where nothing is certain. */
    private static final Pattern VAGUE = Pattern.compile(
            "key|(?!.*(csrf|xsrf|page|next|continuation|sync|idempotency|request|client)[-_]?token).*token");

    private Credentials() {}

    static Map<String, List<String>> of(HttpRequest request) {
        Map<String, List<String>> all = new TreeMap<>();
        request.getHeaders().forEach((name, values) -> all.put(name.toLowerCase(Locale.ROOT), values));
        for (String parameter :
                StringUtils.tokenizeToStringArray(request.getURI().getRawQuery(), "&")) {
            all.merge(parameter.split("=", 2)[0].toLowerCase(Locale.ROOT), List.of(parameter), Credentials::both);
        }
        boolean certain = all.keySet().stream().anyMatch(CERTAIN.asMatchPredicate());
        all.keySet()
                .removeIf(name -> !name.equals("cookie")
                        && !(certain ? CERTAIN : VAGUE).matcher(name).matches());
        return all;
    }

    private static List<String> both(List<String> some, List<String> more) {
        return Stream.concat(some.stream(), more.stream()).toList();
    }
}
