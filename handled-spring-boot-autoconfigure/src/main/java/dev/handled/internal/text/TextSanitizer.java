package dev.handled.internal.text;

/** Truncates and escapes untrusted text. */
public final class TextSanitizer {

    private TextSanitizer() {}

    /** Cuts without splitting a surrogate pair. */
    public static String cut(String text, int limit) {
        if (text.length() <= limit) {
            return text;
        }
        return text.substring(0, Character.isHighSurrogate(text.charAt(limit - 1)) ? limit - 1 : limit);
    }

    /** Escapes whatever could start a new log line or steer a terminal. */
    public static String oneLine(String text) {
        int clean = 0;
        while (clean < text.length() && !isControl(text.charAt(clean))) {
            clean++;
        }
        if (clean == text.length()) {
            return text;
        }
        StringBuilder line = new StringBuilder(text.length()).append(text, 0, clean);
        for (int i = clean; i < text.length(); i++) {
            char c = text.charAt(i);
            if (isControl(c)) {
                line.append(c == '\n' ? "\\n" : c == '\r' ? "\\r" : "?");
            } else {
                line.append(c);
            }
        }
        return line.toString();
    }

    public static boolean isControl(int c) {
        return (Character.isISOControl(c) && c != '\t') || c == 0x2028 || c == 0x2029;
    }
}
