package dev.handled.http;

import dev.handled.internal.Messages;
import dev.handled.outcome.Outcome;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.web.ErrorResponse;

/** Looks titles and details up in the application's messages. No text of an error is ever used as a format. */
final class Translations {

    private final Messages messages;

    Translations(BeanFactory beans) {
        this.messages = new Messages(beans);
    }

    Optional<String> title(String code, @Nullable ErrorResponse declared, ProblemExchange exchange) {
        if (messages.isEmpty()) {
            return Optional.empty();
        }
        return find("handled.title." + code, null, exchange)
                .or(() -> declared != null ? find(declared.getTitleMessageCode(), null, exchange) : Optional.empty());
    }

    Optional<String> detail(Outcome outcome, @Nullable ErrorResponse declared, ProblemExchange exchange) {
        if (messages.isEmpty()) {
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
        return messages.find(key, arguments, exchange::locale);
    }
}
