package dev.handled.handles.upstream;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.util.StringUtils;

/** Finds the quotas that a response reports as exhausted, in the IETF draft headers and in vendor-specific headers. */
final class SpentQuotas {

    private static final Pattern ZERO = Pattern.compile("0+(\\.0+)?");
    private static final Pattern QUOTED = Pattern.compile("\"(?:[^\"\\\\]++|\\\\.)*+\"");
    private static final int LONGEST_FIELD = 4_096;

    private SpentQuotas() {}

    /** Returns the unparsed reset value of each exhausted quota, or an empty string for a quota that has none. */
    static List<String> resets(UpstreamHeaders headers) {
        List<String> resets = new ArrayList<>();
        for (String name : headers.names()) {
            boolean remaining =
                    name.contains("remaining") && (name.contains("ratelimit") || name.contains("rate-limit"));
            if (remaining && headers.all(name).anyMatch(ZERO.asMatchPredicate())) {
                String reset = name.replace("remaining", "reset");
                resets.add(Stream.concat(headers.all(reset + "-after"), headers.all(reset))
                        .findFirst()
                        .orElse(""));
            }
        }
        headers.all("ratelimit")
                .filter(field -> field.length() <= LONGEST_FIELD)
                .forEach(field -> addStructured(field, resets));
        return resets;
    }

    /** Draft 7 is one dictionary; later drafts are a list of policies with parameters. */
    private static void addStructured(String field, List<String> resets) {
        String bare = QUOTED.matcher(field).replaceAll("policy"); // a name may hold commas and semicolons
        addIfSpent(pairs(bare, ",;"), "remaining", "reset", resets);
        for (String item : StringUtils.tokenizeToStringArray(bare, ",")) {
            Map<String, String> parameters = pairs(item, ";");
            addIfSpent(parameters, "r", "t", resets);
            addIfSpent(parameters, "a", "w", resets);
        }
    }

    private static void addIfSpent(Map<String, String> pairs, String remaining, String reset, List<String> resets) {
        if (ZERO.matcher(pairs.getOrDefault(remaining, "")).matches()) {
            resets.add(pairs.getOrDefault(reset, ""));
        }
    }

    private static Map<String, String> pairs(String text, String separators) {
        Map<String, String> pairs = new HashMap<>();
        for (String pair : StringUtils.tokenizeToStringArray(text, separators)) {
            int equals = pair.indexOf('=');
            if (equals > 0) {
                pairs.put(
                        pair.substring(0, equals).strip().toLowerCase(Locale.ROOT),
                        pair.substring(equals + 1).strip());
            }
        }
        return pairs;
    }
}
