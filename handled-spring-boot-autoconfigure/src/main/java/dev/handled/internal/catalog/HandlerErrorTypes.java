package dev.handled.internal.catalog;

import dev.handled.Result;
import dev.handled.catalog.ApiProblems;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Collection;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.stereotype.Controller;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Reads the error types that controller methods name in their signatures. */
public final class HandlerErrorTypes {

    private HandlerErrorTypes() {}

    /** Returns the concrete types that any controller names, in whichever jar they are. */
    static Stream<Class<?>> ofAllControllers(ListableBeanFactory beans) {
        return Arrays.stream(beans.getBeanNamesForAnnotation(Controller.class))
                .map(name -> ClassUtils.getUserClass(Objects.requireNonNullElse(beans.getType(name), Object.class)))
                .flatMap(controller -> Stream.concat(
                        enumsOn(controller),
                        Arrays.stream(ReflectionUtils.getUniqueDeclaredMethods(
                                        controller, ReflectionUtils.USER_DECLARED_METHODS))
                                .flatMap(method -> Stream.of(
                                                thrown(method),
                                                errorsIn(ResolvableType.forMethodReturnType(method, controller), 0),
                                                enumsOn(method))
                                        .flatMap(Function.identity()))))
                .distinct()
                .flatMap(HandlerErrorTypes::cases)
                .distinct();
    }

    /** Returns the enums whose constants an annotation of the application's own adds with {@code @ApiProblems}. */
    private static Stream<Class<?>> enumsOn(AnnotatedElement element) {
        return MergedAnnotations.from(element, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY).stream(
                        ApiProblems.class)
                .flatMap(annotation -> Stream.ofNullable(annotation.getMetaSource()))
                .flatMap(own -> own.getValue("value").stream())
                .flatMap(value -> value instanceof Object[] many ? Arrays.stream(many) : Stream.of(value))
                .flatMap(value ->
                        value instanceof Enum<?> constant ? Stream.of(constant.getDeclaringClass()) : Stream.empty());
    }

    private static Stream<Class<?>> cases(Class<?> type) {
        Stream<Class<?>> itself =
                type.isEnum() || !Modifier.isAbstract(type.getModifiers()) ? Stream.of(type) : Stream.empty();
        return type.isSealed() && !type.isEnum()
                ? Stream.concat(
                        itself, Arrays.stream(type.getPermittedSubclasses()).flatMap(HandlerErrorTypes::cases))
                : itself;
    }

    /** Includes the interfaces' {@code throws} clauses, which an implementing controller need not repeat. */
    public static Stream<Class<?>> thrown(Method method) {
        return Stream.concat(
                        Stream.of(method),
                        ClassUtils.getAllInterfacesForClassAsSet(method.getDeclaringClass()).stream()
                                .flatMap(contract -> Stream.ofNullable(ReflectionUtils.findMethod(
                                        contract, method.getName(), method.getParameterTypes()))))
                .flatMap(each -> Arrays.stream(each.getExceptionTypes()));
    }

    /**
     * Finds the error type of a {@code Result}, which may be wrapped in an entity, a future or a publisher. For the
     * error list of {@code Result.all}, returns the element type.
     */
    public static Stream<Class<?>> errorsIn(ResolvableType returned, int depth) {
        if (Result.class.isAssignableFrom(returned.toClass())) {
            ResolvableType error = returned.as(Result.class).getGeneric(1);
            return Stream.of(
                    Collection.class.isAssignableFrom(error.toClass())
                            ? error.asCollection().getGeneric().toClass()
                            : error.toClass());
        }
        return depth < 3
                        && returned.getGenerics().length == 1
                        && !Iterable.class.isAssignableFrom(returned.toClass())
                        && returned.toClass() != Optional.class
                ? errorsIn(returned.getGeneric(), depth + 1)
                : Stream.empty();
    }
}
