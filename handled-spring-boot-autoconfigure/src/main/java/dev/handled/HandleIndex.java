package dev.handled;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A registry's handles in lookup order, indexed by the errors that they are for and the properties that they can give. */
final class HandleIndex {

    private final List<RegisteredHandle> handles;
    private final List<HandleSource> sources;

    // The cached values are of JDK types and live in the class they describe, so they pin no class loader.
    private final ClassValue<int[]> byError = new ClassValue<>() {
        @Override
        protected int[] computeValue(Class<?> type) {
            return IntStream.range(0, handles.size())
                    .filter(i -> handles.get(i).isFor(type))
                    .toArray();
        }
    };

    private final ClassValue<BitSet> byProperty = new ClassValue<>() {
        @Override
        protected BitSet computeValue(Class<?> type) {
            BitSet able = new BitSet();
            IntStream.range(0, handles.size())
                    .filter(i -> handles.get(i).mayAnswer(type))
                    .forEach(able::set);
            return able;
        }
    };

    HandleIndex(List<RegisteredHandle> declared, List<RegisteredHandle> builtIn) {
        this.handles = Stream.of(declared, List.of(RegisteredHandle.ofAnnotations()), builtIn)
                .flatMap(List::stream)
                .toList();
        this.sources = Stream.concat(declared.stream(), builtIn.stream())
                .map(handle -> handle.source)
                .toList();
    }

    List<HandleSource> sources() {
        return sources;
    }

    List<Handle<?>> handles() {
        return handles.stream()
                .filter(each -> sources.contains(each.source))
                .<Handle<?>>map(each -> each.handle)
                .toList();
    }

    Selection select(Class<?> property) {
        return new Selection(byProperty.get(property));
    }

    Selection select(Collection<Class<?>> properties) {
        BitSet able = new BitSet();
        for (Class<?> property : properties) {
            able.or(byProperty.get(property));
        }
        return new Selection(able);
    }

    /** The handles that can give certain properties. */
    final class Selection {

        private static final RegisteredHandle[] NONE = {};

        private final BitSet able;

        private Selection(BitSet able) {
            this.able = able;
        }

        /** Whether a problem is declared for this value, which is no exception. */
        boolean declare(Object value) {
            return byError.get(value.getClass()).length > 0;
        }

        /** Returns the selected handles that apply to this error. */
        RegisteredHandle[] of(Object error) {
            int[] candidates = byError.get(error.getClass());
            RegisteredHandle[] found = candidates.length == 0 ? NONE : new RegisteredHandle[candidates.length];
            int count = 0;
            for (int candidate : candidates) {
                if (able.get(candidate)) {
                    found[count++] = handles.get(candidate);
                }
            }
            return count == found.length ? found : Arrays.copyOf(found, count);
        }
    }
}
