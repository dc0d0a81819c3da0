package dev.handled.outcome;

import java.util.Locale;
import java.util.Optional;

/**
 * The texts of a problem in one language. All of them are meant for the client.
 *
 * <pre>{@code
 * String title = resolver.describe(outcome, () -> Locale.GERMAN).title();
 * }</pre>
 *
 * @param title the translated or declared title, else the status phrase
 * @param detail the translated or declared message
 * @param type the URI that the problem itself declares; one from {@code handled.type-base-uri} is not included
 * @param language present if the title or the detail is a translation
 */
public record ProblemTexts(String title, Optional<String> detail, Optional<String> type, Optional<Locale> language) {}
