package dev.handled.http;

import dev.handled.internal.AbsentMember;
import dev.handled.internal.Messages;
import dev.handled.internal.Placeholders;
import dev.handled.outcome.Outcome;
import dev.handled.property.Extension;
import java.util.HashMap;
import java.util.Map;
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

    Optional<String> title(Outcome outcome, @Nullable ErrorResponse declared, ProblemExchange exchange) {
        if (messages.isEmpty()) {
            return Optional.empty();
        }
        return byCode("handled.title.", outcome, exchange)
                .or(() -> declared != null ? find(declared.getTitleMessageCode(), null, exchange) : Optional.empty());
    }

    Optional<String> detail(Outcome outcome, @Nullable ErrorResponse declared, ProblemExchange exchange) {
        if (messages.isEmpty()) {
            return Optional.empty();
        }
        Optional<String> byCode = byCode("handled.detail.", outcome, exchange);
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

    /** Such a text may name any of the problem's extensions. */
    private Optional<String> byCode(String prefix, Outcome outcome, ProblemExchange exchange) {
        return find(prefix + outcome.code(), null, exchange).map(text -> {
            Map<String, @Nullable Object> values = new HashMap<>();
            outcome.properties(AbsentMember.class).forEach(absent -> values.put(absent.name(), null));
            outcome.properties(Extension.class)
                    .forEach(extension -> values.putIfAbsent(extension.name(), extension.value()));
            return Placeholders.fill(text, values);
        });
    }

    private Optional<String> find(String key, Object @Nullable [] arguments, ProblemExchange exchange) {
        return messages.find(key, arguments, exchange::locale);
    }
}
