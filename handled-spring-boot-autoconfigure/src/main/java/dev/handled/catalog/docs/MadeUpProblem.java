package dev.handled.catalog.docs;

import dev.handled.HandleRegistry;
import dev.handled.Handleable;
import dev.handled.http.ProblemExchange;
import dev.handled.internal.model.MadeUpError;
import dev.handled.internal.model.StandardFields;
import dev.handled.outcome.Outcome;
import dev.handled.property.Extension;
import dev.handled.property.PublicMessage;
import dev.handled.property.RateLimit;
import dev.handled.property.RetryHint;
import dev.handled.property.Violation;
import io.micrometer.observation.Observation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** An error and a request that would give an example of the standard body, for a {@code ProblemFormat} to run on. */
final class MadeUpProblem extends MadeUpError implements Handleable, ProblemExchange {

    private final List<Object> properties;
    private final String path;
    private final Supplier<Locale> locale;

    MadeUpProblem(CodeEntry entry, Map<String, Object> example, Violation violation, Supplier<Locale> locale) {
        this.path = String.valueOf(example.get("instance"));
        this.locale = locale;
        this.properties = new ArrayList<>(entry.declarations().get(0).fixed());
        example.forEach((name, value) -> {
            if (name.equals("detail")) {
                properties.add(new PublicMessage(value.toString()));
            } else if (!StandardFields.NAMES.contains(name)) {
                properties.add(new Extension(name, value));
            }
        });
        if (entry.waits()) {
            Duration delay = Duration.ofSeconds(30);
            properties.add(entry.status() == 429 ? RateLimit.after(delay) : RetryHint.after(delay));
        }
        if (entry.listsErrors()) {
            properties.add(violation);
        }
    }

    Outcome outcome() {
        return Outcome.of(HandleRegistry.builder().build(), this);
    }

    @Override
    public List<?> properties() {
        return properties;
    }

    @Override
    public String method() {
        return "GET";
    }

    @Override
    public String path() {
        return path;
    }

    @Override
    public String url() {
        return "https://example.com" + path;
    }

    @Override
    public Optional<String> route() {
        return Optional.of(path);
    }

    @Override
    public Locale locale() {
        return locale.get();
    }

    @Override
    public Optional<String> requestHeader(String name) {
        return Optional.empty();
    }

    @Override
    public Optional<String> responseHeader(String name) {
        return Optional.empty();
    }

    @Override
    public Optional<? extends Observation.Context> observation() {
        return Optional.empty();
    }
}
