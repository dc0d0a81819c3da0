package dev.handled.autoconfigure;

import dev.handled.Explanation;
import dev.handled.HandleRegistry;
import dev.handled.Handleable;
import dev.handled.internal.model.AbsentField;
import dev.handled.internal.model.RetrySignal;
import dev.handled.internal.spring.MessageValues;
import dev.handled.internal.text.GrpcReasons;
import dev.handled.internal.text.MessagePlaceholders;
import dev.handled.property.Problem;
import dev.handled.property.PublicMessage;
import dev.handled.property.UpstreamError;
import dev.handled.property.UpstreamProblem;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ConcurrentReferenceHashMap;
import org.springframework.util.function.SingletonSupplier;

/** Finds the problems of called services that {@code upstream-code} mappings pass on. */
final class UpstreamCodeMatcher {

    /** What the called service sent, and whether its code is a gRPC reason, which is in upper snake case. */
    private record Received(UpstreamError error, @Nullable UpstreamProblem problem, boolean grpc) {}

    private final Supplier<HandleRegistry> clients;

    /** Every mapping asks about the same exception, whose body is then parsed only once. */
    private final Map<Throwable, Optional<Received>> recent =
            new ConcurrentReferenceHashMap<>(16, ConcurrentReferenceHashMap.ReferenceType.WEAK);

    /** The registry has only the handles of clients, so that no mapping is asked again. */
    UpstreamCodeMatcher(Supplier<HandleRegistry> clients) {
        this.clients = SingletonSupplier.of(clients);
    }

    /** Returns null unless this very exception is such a response. A wrapper of it may have a declaration of its own. */
    @Nullable
    Handleable answer(MappingEntry entry, Throwable exception) {
        Received received = recent.computeIfAbsent(exception, this::read).orElse(null);
        String sent = received != null && received.error().status() == entry.declared.status()
                ? received.error().code().orElse(null)
                : null;
        if (received == null || sent == null) {
            return null;
        }
        return entry.upstreamCodes.stream()
                .filter(code -> sent.equals(received.grpc() ? GrpcReasons.of(code) : code) || sent.equals(code))
                .findFirst()
                .map(code -> relayed(entry.declaredFor(code).properties(exception), entry.members, received))
                .orElse(null);
    }

    /** What the mapping says comes first. */
    private static Handleable relayed(List<Object> declared, @Nullable List<String> members, Received received) {
        UpstreamProblem problem = received.problem();
        Problem copy = problem == null
                ? Problem.of(received.error().status())
                        .message(received.error().detail().orElse(null))
                        .with(RetrySignal.RELAYED)
                : members != null ? problem.toProblem(members) : problem.toProblem();
        List<Object> properties = members != null
                ? withMessageFilled(members, declared, copy)
                : Stream.concat(declared.stream(), copy.properties().stream()).toList();
        return () -> properties;
    }

    /** Fills the mapping's message from the fields that are passed on. */
    private static List<Object> withMessageFilled(List<String> members, List<Object> declared, Problem copy) {
        List<Object> properties = new ArrayList<>(declared);
        for (Object property : copy.properties()) {
            properties.addAll(property instanceof Handleable several ? several.properties() : List.of(property));
        }
        members.forEach(name -> properties.add(new AbsentField(name)));
        Map<String, @Nullable Object> values = MessageValues.in(properties);
        properties.replaceAll(each -> each instanceof PublicMessage own && declared.contains(own)
                ? new PublicMessage(MessagePlaceholders.fill(own.value(), values))
                : each);
        return properties;
    }

    private Optional<Received> read(Throwable exception) {
        for (Explanation.Answer answer : clients.get()
                .explain(exception, List.of(UpstreamError.class))
                .root()
                .answers()) {
            UpstreamError error = first(answer, UpstreamError.class);
            if (error != null && answer.source().builtIn()) {
                return Optional.of(new Received(
                        error,
                        first(answer, UpstreamProblem.class),
                        answer.source().name().equals("grpc-client")));
            }
        }
        return Optional.empty();
    }

    private static <T> @Nullable T first(Explanation.Answer answer, Class<T> type) {
        return answer.properties().stream()
                .filter(type::isInstance)
                .map(type::cast)
                .findFirst()
                .orElse(null);
    }
}
