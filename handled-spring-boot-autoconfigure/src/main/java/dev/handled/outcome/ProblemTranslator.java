package dev.handled.outcome;

import dev.handled.internal.model.MessageArguments;
import dev.handled.internal.model.MessageKey;
import dev.handled.internal.model.ProblemTitle;
import dev.handled.internal.model.TypeUri;
import dev.handled.internal.spring.ErrorResponses;
import dev.handled.internal.spring.MessageValues;
import dev.handled.internal.text.MessageLookup;
import dev.handled.internal.text.MessagePlaceholders;
import dev.handled.internal.text.OnceOnlyWarnings;
import dev.handled.internal.text.TextSanitizer;
import dev.handled.property.PublicMessage;
import java.net.URI;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.StringUtils;
import org.springframework.web.ErrorResponse;

/** Looks up a problem's texts in the application's messages. An error's own text is never used as a format. */
final class ProblemTranslator {

    private final MessageLookup messages;
    private final OnceOnlyWarnings warnings = new OnceOnlyWarnings();

    ProblemTranslator(BeanFactory beans) {
        this.messages = new MessageLookup(beans);
    }

    ProblemTexts describe(Outcome outcome, Supplier<Locale> locale) {
        Optional<String> title = byCode("handled.title.", outcome, locale);
        Optional<String> detail = byCode("handled.detail.", outcome, locale).or(() -> byMessageKey(outcome, locale));
        Optional<String> ownTitle = outcome.property(ProblemTitle.class).map(ProblemTitle::value);
        Optional<String> type =
                outcome.property(TypeUri.class).map(uri -> uri.value().toString());
        if (SpringWebProperties.PRESENT) {
            SpringKeys spring = new SpringKeys(outcome, locale);
            return new ProblemTexts(
                    title.or(spring::translatedTitle).or(() -> ownTitle).orElseGet(spring::title),
                    detail.or(spring::translatedDetail).or(outcome::message),
                    type.or(spring::type));
        }
        // Without spring-web there are no status phrases, and every status comes from a kind.
        String kind =
                outcome.kind().orElseThrow().name().toLowerCase(Locale.ROOT).replace('_', ' ');
        return new ProblemTexts(
                title.or(() -> ownTitle).orElse(StringUtils.capitalize(kind)), detail.or(outcome::message), type);
    }

    /** Such a message may use any of the problem's extensions as a placeholder. */
    private Optional<String> byCode(String prefix, Outcome outcome, Supplier<Locale> locale) {
        if (messages.isEmpty()) {
            return Optional.empty();
        }
        String key = prefix + outcome.code();
        return messages.find(key, null, locale).map(text -> filled(key, text, outcome));
    }

    /** The key does not apply where a wrapper or a handle has replaced the message. */
    private Optional<String> byMessageKey(Outcome outcome, Supplier<Locale> locale) {
        if (outcome.property(MessageKey.class).isEmpty()
                || !(outcome.properties(Object.class).stream()
                                .filter(each -> each instanceof MessageKey || each instanceof PublicMessage)
                                .findFirst()
                                .orElseThrow()
                        instanceof MessageKey key)) {
            return Optional.empty();
        }
        // With positional arguments the text is a MessageFormat, as the application's message files expect.
        Optional<MessageArguments> arguments = outcome.property(MessageArguments.class);
        Optional<String> text = arguments.isPresent()
                ? messages.find(
                        key.value(),
                        arguments.get().values().stream()
                                .map(MessagePlaceholders::toArgument)
                                .toArray(),
                        locale)
                : messages.find(key.value(), null, locale).map(found -> filled(key.value(), found, outcome));
        if (text.isEmpty()) {
            warnings.once(
                    "The message \"" + key.value() + "\" of the code " + outcome.code()
                            + " is not in the application's MessageSource",
                    null);
        }
        return text;
    }

    private String filled(String key, String text, Outcome outcome) {
        return MessagePlaceholders.fillFrom(text, MessageValues.in(outcome.properties(Object.class)), unfilled -> {
            warnings.once(
                    "The message \"" + TextSanitizer.oneLine(key) + "\" has the placeholder " + unfilled
                            + ", for which the problem has no value, so the client sees the braces. Name one of the problem's JSON fields or arguments",
                    null);
            return unfilled;
        });
    }

    /** The texts and {@code problemDetail.*} keys of Spring's {@link ErrorResponse}. Loaded only where spring-web is present. */
    private final class SpringKeys {

        private final Outcome outcome;
        private final Supplier<Locale> locale;
        private final Optional<ErrorResponse> response;

        SpringKeys(Outcome outcome, Supplier<Locale> locale) {
            this.outcome = outcome;
            this.locale = locale;
            this.response = outcome.property(ErrorResponse.class);
        }

        Optional<String> translatedTitle() {
            return response.flatMap(keys -> messages.find(keys.getTitleMessageCode(), null, locale));
        }

        String title() {
            return response.map(declared -> declared.getBody().getTitle())
                    .orElseGet(() -> ErrorResponses.titleOf(outcome.status()));
        }

        /** The key does not apply where a wrapper or a handle has replaced the detail. */
        Optional<String> translatedDetail() {
            return response.filter(declared -> Objects.equals(
                            declared.getBody().getDetail(), outcome.message().orElse(null)))
                    .flatMap(keys ->
                            messages.find(keys.getDetailMessageCode(), keys.getDetailMessageArguments(), locale));
        }

        Optional<String> type() {
            return response.flatMap(declared -> messages.find(declared.getTypeMessageCode(), null, locale)
                            .or(() -> Optional.ofNullable(declared.getBody().getType())
                                    .map(URI::toString)))
                    .filter(type -> !type.equals("about:blank"));
        }
    }
}
