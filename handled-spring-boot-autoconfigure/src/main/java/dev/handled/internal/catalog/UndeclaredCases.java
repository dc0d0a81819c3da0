package dev.handled.internal.catalog;

import dev.handled.Handleable;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.springframework.util.ReflectionUtils;

/** Tests whether a type belongs to a family of declared errors, but lacks a declaration itself or for one of its constants. */
final class UndeclaredCases implements Predicate<Class<?>> {

    private final Function<Class<?>, List<DefaultProblemType<?>>> declarations;
    private final List<DefaultProblemEnum<?, ?>> enums;
    private final Predicate<Class<?>> mapped;

    UndeclaredCases(
            Function<Class<?>, List<DefaultProblemType<?>>> declarations,
            List<DefaultProblemEnum<?, ?>> enums,
            Predicate<Class<?>> mapped) {
        this.declarations = declarations;
        this.enums = enums;
        this.mapped = mapped;
    }

    @Override
    public boolean test(Class<?> type) {
        if (enums.stream().anyMatch(declared -> declared.type() == type)) {
            return false;
        }
        List<DefaultProblemType<?>> own = declarations.apply(type);
        if (own.isEmpty()) {
            return (isInADeclaredFamily(type) || isCarried(type)) && !mapped.test(type);
        }
        return type.isEnum()
                && !Handleable.class.isAssignableFrom(type)
                && own.get(0).constant() != null
                && own.size() < type.getEnumConstants().length;
    }

    private boolean isInADeclaredFamily(Class<?> type) {
        return Stream.concat(Stream.ofNullable(type.getSuperclass()), Arrays.stream(type.getInterfaces()))
                .filter(Class::isSealed)
                .anyMatch(family -> hasADeclaredCase(family) || isInADeclaredFamily(family));
    }

    private boolean hasADeclaredCase(Class<?> type) {
        return !declarations.apply(type).isEmpty()
                || (type.isSealed()
                        && Arrays.stream(type.getPermittedSubclasses()).anyMatch(this::hasADeclaredCase));
    }

    /** Whether an exception holds its constant through an interface that this enum implements too. */
    private boolean isCarried(Class<?> type) {
        return type.isEnum()
                && enums.stream()
                        .anyMatch(declared -> declared.carriers().stream()
                                .flatMap(
                                        carrier -> Arrays.stream(ReflectionUtils.getAllDeclaredMethods(carrier.type())))
                                .map(Method::getReturnType)
                                .anyMatch(shared -> shared.isInterface()
                                        && shared.getClassLoader() != null
                                        && shared.isAssignableFrom(declared.type())
                                        && shared.isAssignableFrom(type)));
    }
}
