package dev.handled.outcome;

import dev.handled.internal.model.AbsentField;
import dev.handled.internal.model.ProblemTitle;
import dev.handled.internal.model.TypeUri;
import dev.handled.internal.spring.ErrorResponses;
import dev.handled.internal.text.MessageLookup;
import dev.handled.internal.text.MessagePlaceholders;
import dev.handled.property.Extension;
import java.net.URI;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.StringUtils;
import org.springframework.web.ErrorResponse;

/** Looks up a problem's texts in the application's messages. An error's own text is never used as a format. */
final class ProblemTranslator {

    private final MessageLookup messages;

    ProblemTranslator(BeanFactory beans) {
        this.messages = new MessageLookup(beans);
    }

    ProblemTexts describe(Outcome outcome, Supplier<Locale> locale) {
        Optional<String> title = byCode("handled.title.", outcome, locale);
        Optional<String> detail = byCode("handled.detail.", outcome, locale);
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
        return messages.find(prefix + outcome.code(), null, locale).map(text -> {
            Map<String, @Nullable Object> values = new HashMap<>();
            outcome.properties(AbsentField.class).forEach(absent -> values.put(absent.name(), null));
            outcome.properties(Extension.class)
                    .forEach(extension -> values.putIfAbsent(extension.name(), extension.value()));
            return MessagePlaceholders.fill(text, values);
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
