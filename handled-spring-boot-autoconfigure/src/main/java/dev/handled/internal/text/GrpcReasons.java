package dev.handled.internal.text;

import java.util.Locale;
import org.springframework.util.StringUtils;

/** Converts an error code to the format that AIP-193 requires for a gRPC reason. */
public final class GrpcReasons {

    private static final int LONGEST_REASON = 63;

    private GrpcReasons() {}

    /** Gives upper snake case that matches {@code [A-Z][A-Z0-9_]+[A-Z0-9]}. */
    public static String of(String code) {
        String words = code.replaceAll("(?<=[a-z0-9])(?=[A-Z])", "_")
                .replaceAll("[^A-Za-z0-9]+", "_")
                .toUpperCase(Locale.ROOT);
        String bare = StringUtils.trimTrailingCharacter(StringUtils.trimLeadingCharacter(words, '_'), '_');
        String reason = bare.matches("[A-Z].{2,}") ? bare : "ERROR_" + bare;
        return StringUtils.trimTrailingCharacter(reason.substring(0, Math.min(reason.length(), LONGEST_REASON)), '_');
    }
}
