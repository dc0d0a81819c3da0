package dev.handled.outcome;

import java.util.Optional;

/**
 * The texts of a problem in one language, as {@link OutcomeResolver#describe} gives them. All of them are meant for the client.
 *
 * @param title the translated or declared title, else the status phrase
 * @param detail the translated or declared message
 * @param type the URI that the problem itself declares; one from {@code handled.type-base-uri} is not included
 */
public record ProblemTexts(String title, Optional<String> detail, Optional<String> type) {}
