package dev.handled.outcome;

import dev.handled.internal.model.CodeRenames;
import dev.handled.internal.model.MessageArguments;
import dev.handled.internal.model.MessageKey;
import dev.handled.internal.model.MessageWarning;
import dev.handled.internal.model.ProblemTitle;
import dev.handled.internal.model.TypeUri;
import dev.handled.internal.spring.ErrorResponses;
import dev.handled.internal.spring.MessageValues;
import dev.handled.internal.text.MessageLookup;
import dev.handled.internal.text.MessagePlaceholders;
import dev.handled.internal.text.OnceOnlyWarnings;
import dev.handled.internal.text.TextSanitizer;
import dev.handled.property.ErrorCode;
import dev.handled.property.PublicMessage;
import java.net.URI;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;
import org.springframework.web.ErrorResponse;

/** Looks up the texts of one problem in the application's messages. An error's own text is never used as a format. */
final class ProblemTranslator {

    private final MessageLookup messages;
    private final OnceOnlyWarnings warnings;
    private final Outcome outcome;
    private final Supplier<Locale> locale;
    private @Nullable Locale language;

    ProblemTranslator(MessageLookup messages, OnceOnlyWarnings warnings, Outcome outcome, Supplier<Locale> locale) {
        this.messages = messages;
        this.warnings = warnings;
        this.outcome = outcome;
        this.locale = locale;
    }

    ProblemTexts describe() {
        Optional<String> title = byNewCode("handled.title.").or(() -> byCode("handled.title.", outcome.ownCode()));
        Optional<String> detail = translatedDetail().or(this::byMessageKey);
        Optional<String> ownTitle = outcome.property(ProblemTitle.class).map(ProblemTitle::value);
        Optional<String> type =
                outcome.property(TypeUri.class).map(uri -> uri.value().toString());
        if (SpringWebProperties.PRESENT) {
            SpringKeys spring = new SpringKeys();
            return texts(
                    title.or(spring::translatedTitle)
                            .or(() -> ownTitle)
                            .or(spring::declaredTitle)
                            .or(() -> byKind("handled.title."))
                            .orElseGet(() -> ErrorResponses.titleOf(outcome.status())),
                    detail.or(spring::translatedDetail)
                            .or(this::ownMessage)
                            .or(() -> byKind("handled.detail."))
                            .or(this::borrowedMessage),
                    type.or(spring::type));
        }
        // Without spring-web there are no status phrases, and every status comes from a kind.
        String kind = KindCodes.of(outcome.kind().orElseThrow()).replace('_', ' ');
        return texts(
                title.or(() -> ownTitle).orElse(StringUtils.capitalize(kind)),
                detail.or(this::ownMessage).or(this::borrowedMessage),
                type);
    }

    private Optional<String> ownMessage() {
        outcome.property(MessageWarning.class).ifPresent(warning -> warnings.once(warning.text(), null));
        return outcome.ownMessage();
    }

    /** The new code's text beats the old code's, but a rename alone does not replace the error's own message. */
    private Optional<String> translatedDetail() {
        Optional<String> old = byCode("handled.detail.", outcome.ownCode());
        return outcome.rename().isEmpty()
                        || (old.isEmpty() && outcome.ownMessage().isPresent())
                ? old
                : byNewCode("handled.detail.").or(() -> old);
    }

    /** Such a text may have been written for a declaration with that code, whose arguments this error lacks. */
    private Optional<String> byNewCode(String prefix) {
        return outcome.rename().flatMap(rename -> withoutPlaceholders(prefix + rename.code()));
    }

    private Optional<String> borrowedMessage() {
        return outcome.rename()
                .map(CodeRenames.Rename::messageKey)
                .flatMap(this::withoutPlaceholders)
                .or(outcome::message);
    }

    private Optional<String> withoutPlaceholders(String key) {
        return messages.find(key, null, locale)
                .filter(text -> !MessagePlaceholders.areIn(text))
                .flatMap(text -> find(key, null));
    }

    private ProblemTexts texts(String title, Optional<String> detail, Optional<String> type) {
        return new ProblemTexts(title, detail, type, Optional.ofNullable(language));
    }

    private Optional<String> find(String key, Object @Nullable [] arguments) {
        return messages.find(key, arguments, locale, translatedTo -> language = translatedTo);
    }

    /** Such a message may use any of the problem's extensions as a placeholder. */
    private Optional<String> byCode(String prefix, String code) {
        return messages.isEmpty() ? Optional.empty() : findAndFill(prefix + code);
    }

    /** A kind's translations also serve Spring's own code for its status, where the two are spelt differently. */
    private Optional<String> byKind(String prefix) {
        return !messages.isEmpty()
                        && outcome.kind().isEmpty()
                        && outcome.property(ErrorCode.class).isEmpty()
                ? KindCodes.sameAs(outcome.status())
                        .filter(code -> !code.equals(outcome.ownCode()))
                        .flatMap(code -> byCode(prefix, code))
                : Optional.empty();
    }

    /** The key does not apply where a wrapper or a handle has replaced the message. */
    private Optional<String> byMessageKey() {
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
                ? find(
                        key.value(),
                        arguments.get().values().stream()
                                .map(MessagePlaceholders::toArgument)
                                .toArray())
                : findAndFill(key.value());
        if (text.isEmpty()) {
            warnings.once(
                    "The message \"" + key.value() + "\" of the code " + outcome.code()
                            + " is not in the application's MessageSource",
                    null);
        }
        return text;
    }

    private Optional<String> findAndFill(String key) {
        return find(key, null)
                .map(text -> MessagePlaceholders.fillFrom(
                        text, MessageValues.in(outcome.properties(Object.class)), unfilled -> {
                            warnings.once(
                                    "The message \"" + TextSanitizer.oneLine(key) + "\" has the placeholder " + unfilled
                                            + ", for which the problem has no value, so the client sees the braces. Name one of the problem's JSON fields or arguments",
                                    null);
                            return unfilled;
                        }));
    }

    /** The texts and {@code problemDetail.*} keys of Spring's {@link ErrorResponse}. Loaded only where spring-web is present. */
    private final class SpringKeys {

        private final Optional<ErrorResponse> response = outcome.property(ErrorResponse.class);

        Optional<String> translatedTitle() {
            return response.flatMap(keys -> find(keys.getTitleMessageCode(), null));
        }

        Optional<String> declaredTitle() {
            return response.map(declared -> declared.getBody().getTitle())
                    .filter(title -> !title.equals(ErrorResponses.titleOf(outcome.status())));
        }

        /** The key does not apply where a wrapper or a handle has replaced the detail. */
        Optional<String> translatedDetail() {
            return response.filter(declared -> Objects.equals(
                            declared.getBody().getDetail(), outcome.ownMessage().orElse(null)))
                    .flatMap(keys -> find(keys.getDetailMessageCode(), keys.getDetailMessageArguments()));
        }

        Optional<String> type() {
            return response.flatMap(declared -> messages.find(declared.getTypeMessageCode(), null, locale)
                            .or(() -> Optional.ofNullable(declared.getBody().getType())
                                    .map(URI::toString)))
                    .filter(type -> !type.equals("about:blank"));
        }
    }
}
