package dev.handled.client;

import dev.handled.Result;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.web.service.registry.HttpServiceGroupConfigurer;

/** Decorates the HTTP service groups that have a method which returns a {@link Result}, and leaves the others alone. */
abstract class ResultGroupConfigurer<B> implements HttpServiceGroupConfigurer<B>, SmartInitializingSingleton {

    private final ResultReader reader;
    private final Queue<Type> declared = new ConcurrentLinkedQueue<>();

    ResultGroupConfigurer(ResultReader reader) {
        this.reader = reader;
    }

    /** Innermost, so that a circuit breaker counts no {@code Err} as a failure, and its fallbacks can return a {@code Result}. */
    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public void configureGroups(Groups<B> groups) {
        groups.forEachProxyFactory((group, proxies) -> {
            List<Type> results = group.httpServiceTypes().stream()
                    .flatMap(service -> Arrays.stream(service.getMethods())
                            .filter(method -> Modifier.isAbstract(method.getModifiers()))
                            .map(method -> ResolvableType.forMethodParameter(
                                    new MethodParameter(method, -1).withContainingClass(service))))
                    .flatMap(returned -> Stream.of(returned, returned.getGeneric()))
                    .filter(type -> type.toClass() == Result.class)
                    .map(ResolvableType::getType)
                    .toList();
            if (declared.addAll(results)) {
                proxies.exchangeAdapterDecorator(new HttpServiceResults(reader)::decorate);
            }
        });
    }

    /** Gives the warnings at start-up, once all declarations exist. */
    @Override
    public void afterSingletonsInstantiated() {
        declared.forEach(reader::typesOf);
    }
}
