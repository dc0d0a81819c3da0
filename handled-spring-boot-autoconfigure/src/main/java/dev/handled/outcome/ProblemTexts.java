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
 * <p>In a translation, a placeholder that has no value stays as it is, with one warning. With
 * {@code spring.messages.always-use-message-format}, put it in single quotes. No argument that the starter passes
 * holds a rejected value.
 *
 * <p>The texts for {@code unauthenticated}, {@code rate_limited}, {@code internal}, {@code upstream_failed},
 * {@code unavailable} and {@code timeout} also serve Spring's codes for the same statuses, such as
 * {@code unauthorized}, if those have none.
 *
 * <p>Resource bundles are asked with the nearest locale that the JVM knows or that has a file, so that clients cannot
 * fill their cache with invented locales.
 *
 * @param title the translated or declared title, else the status phrase
 * @param detail the translated or declared message
 * @param type the URI that the problem itself declares; one from {@code handled.type-base-uri} is not included
 * @param language present if the title or the detail is a translation
 * @since 0.3.0
 */
public record ProblemTexts(String title, Optional<String> detail, Optional<String> type, Optional<Locale> language) {}
