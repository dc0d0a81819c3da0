package dev.handled.internal.model;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;

/** The team's own codes for errors that have none of their own, from {@code handled.codes}. */
public final class CodeRenames {

    public static final CodeRenames NONE = new CodeRenames(Map.of(), code -> new Rename(code, null, null));

    /** A new code, with the message of its declaration for an error that has none. */
    public record Rename(
            String code, @Nullable String message, @Nullable String messageKey) {}

    private final Map<String, String> codes;
    private final Function<String, Rename> withMessage;
    private final Map<String, Rename> renames = new ConcurrentHashMap<>();

    /** The codes are keyed by the {@link #key} of a built-in code, a status or a class of statuses. */
    public CodeRenames(Map<String, String> codes, Function<String, Rename> withMessage) {
        this.codes = codes;
        this.withMessage = withMessage;
    }

    public static CodeRenames in(BeanFactory beans) {
        return beans.getBeanProvider(CodeRenames.class).getIfUnique(() -> NONE);
    }

    /** Keeps letters and digits only, because an environment variable cannot spell {@code invalid_input}. */
    public static String key(String text) {
        return text.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
    }

    public boolean isEmpty() {
        return codes.isEmpty();
    }

    /** Returns the narrowest entry for an error with this built-in code and status. */
    public @Nullable Rename of(String builtInCode, int status) {
        for (String key : List.of(builtInCode.replace("_", ""), Integer.toString(status), status / 100 + "xx")) {
            String code = codes.get(key);
            if (code != null) {
                return renames.computeIfAbsent(code, withMessage);
            }
        }
        return null;
    }
}
