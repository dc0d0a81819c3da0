package dev.handled.http;

import dev.handled.outcome.Outcome;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.context.MessageSource;
import org.springframework.context.support.AbstractApplicationContext;
import org.springframework.context.support.DelegatingMessageSource;
import org.springframework.web.ErrorResponse;

/** Looks titles and details up in the application's messages. No text of an error is ever used as a format. */
final class Translations {

    private final @Nullable MessageSource messages;
    private final UnaryOperator<Locale> nearest;
    private final Warnings warnings = new Warnings();

    Translations(BeanFactory beans) {
        String name = AbstractApplicationContext.MESSAGE_SOURCE_BEAN_NAME;
        MessageSource source = beans.containsBean(name) ? beans.getBean(name, MessageSource.class) : null;
        // Without any messages, a failure is spared the parsing of Accept-Language.
        this.messages = source instanceof DelegatingMessageSource empty && empty.getParentMessageSource() == null
                ? null
                : source;
        this.nearest = KnownLocales.of(messages);
    }

    Optional<String> title(String code, @Nullable ErrorResponse declared, ProblemExchange exchange) {
        if (messages == null) {
            return Optional.empty();
        }
        return find("handled.title." + code, null, exchange)
                .or(() -> declared != null ? find(declared.getTitleMessageCode(), null, exchange) : Optional.empty());
    }

    Optional<String> detail(Outcome outcome, @Nullable ErrorResponse declared, ProblemExchange exchange) {
        if (messages == null) {
            return Optional.empty();
        }
        Optional<String> byCode = find("handled.detail." + outcome.code(), null, exchange);
        if (byCode.isPresent()
                || declared == null
                || !Objects.equals(
                        declared.getBody().getDetail(), outcome.message().orElse(null))) {
            return byCode;
        }
        return find(declared.getDetailMessageCode(), declared.getDetailMessageArguments(), exchange);
    }

    Optional<String> type(ErrorResponse declared, ProblemExchange exchange) {
        return find(declared.getTypeMessageCode(), null, exchange);
    }

    private Optional<String> find(String key, Object @Nullable [] arguments, ProblemExchange exchange) {
        try {
            String text = messages != null
                    ? messages.getMessage(key, arguments, null, nearest.apply(exchange.locale()))
                    : null;
            // With use-code-as-default-message, a missing message comes back as its key.
            return Optional.ofNullable(text).filter(found -> !found.equals(key));
        } catch (RuntimeException fault) {
            warnings.once("The message " + JsonObject.plain(key) + " could not be resolved", fault);
            return Optional.empty();
        }
    }
}
