package dev.tdb.sdt.internal.compiler;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;

import dev.tdb.sdt.internal.cache.Routine;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Writes the hidden class of one routine. Every local keeps one type and is set at the start, so one stack map frame
 * serves all labels. Objects that the code uses are static final fields, which HotSpot treats as constants.
 */
final class Assembler {
    static final int COUNT = 1;
    static final int RETURN_SITE = 3;
    static final int DEPTH = 5;
    static final String RUN = "(JJI)J";
    static final String ROUTINE = Type.getInternalName(Routine.class);

    private static final int PARAMETER_SLOTS = 6;
    private static final int MAX_STACK = 14;
    /** A little above this, C1 runs out of virtual registers and leaves the method to the JVM's interpreter. */
    private static final int MAX_BYTES = 24_000;

    final MethodVisitor code;

    private final ClassWriter writer = new ClassWriter(0);
    private final String name;
    private final List<Object> constants = new ArrayList<>();
    private final List<Type> constantTypes = new ArrayList<>();
    private final IdentityHashMap<Object, Integer> constantIndexes = new IdentityHashMap<>();
    private final List<Object> localTypes = new ArrayList<>();
    private int localSlots = PARAMETER_SLOTS;
    private boolean framed;
    /** The last label that has a frame. */
    private @Nullable Label lastFramed;

    Assembler(String simpleName) {
        name = Assembler.class.getPackageName().replace('.', '/') + "/" + simpleName;
        writer.visit(Opcodes.V17, ACC_FINAL | Opcodes.ACC_SUPER, name, null, ROUTINE, null);
        code = writer.visitMethod(ACC_PUBLIC, "run", RUN, null, null);
        code.visitCode();
    }

    /** Declares a local and sets it. All locals are declared before the first label. */
    int local(Object frameType) {
        int index = localSlots;
        localTypes.add(frameType);
        if (frameType.equals(Opcodes.LONG)) {
            op(Opcodes.LCONST_0);
            storeLong(index);
            localSlots += 2;
        } else {
            boolean isInt = frameType.equals(Opcodes.INTEGER);
            op(isInt ? Opcodes.ICONST_0 : Opcodes.ACONST_NULL);
            code.visitVarInsn(isInt ? Opcodes.ISTORE : Opcodes.ASTORE, index);
            localSlots++;
        }
        return index;
    }

    /** Places a label at which the stack is empty. */
    void mark(Label label) {
        code.visitLabel(label);
        if (!framed) {
            List<Object> locals = new ArrayList<>(List.of(name, Opcodes.LONG, Opcodes.LONG, Opcodes.INTEGER));
            locals.addAll(localTypes);
            code.visitFrame(Opcodes.F_FULL, locals.size(), locals.toArray(), 0, null);
            framed = true;
        } else if (lastFramed == null || lastFramed.getOffset() != label.getOffset()) {
            code.visitFrame(Opcodes.F_SAME, 0, null, 0, null);
        }
        lastFramed = label;
    }

    /** Places the label of an exception handler, and drops the exception. */
    void markHandler(Label label, String exception) {
        code.visitLabel(label);
        code.visitFrame(Opcodes.F_SAME1, 0, null, 1, new Object[] {exception});
        op(Opcodes.POP);
    }

    void op(int opcode) {
        code.visitInsn(opcode);
    }

    void jump(int opcode, Label label) {
        code.visitJumpInsn(opcode, label);
    }

    /** Takes a long from the stack, and jumps if it has any of these bits. */
    void jumpIfAny(long bits, Label label) {
        if (bits != -1) {
            withLong(Opcodes.LAND, bits);
        }
        withLong(Opcodes.LCMP, 0);
        jump(Opcodes.IFNE, label);
    }

    void loadLong(int local) {
        code.visitVarInsn(Opcodes.LLOAD, local);
    }

    void storeLong(int local) {
        code.visitVarInsn(Opcodes.LSTORE, local);
    }

    /** Pushes the routine's parameters as they are now. */
    void pushParameters() {
        loadLong(COUNT);
        loadLong(RETURN_SITE);
        code.visitVarInsn(Opcodes.ILOAD, DEPTH);
    }

    void pushInt(int value) {
        if (value >= -1 && value <= 5) {
            op(Opcodes.ICONST_0 + value);
        } else if (value == (byte) value) {
            code.visitIntInsn(Opcodes.BIPUSH, value);
        } else if (value == (short) value) {
            code.visitIntInsn(Opcodes.SIPUSH, value);
        } else {
            code.visitLdcInsn(value);
        }
    }

    void pushLong(long value) {
        if (value == 0 || value == 1) {
            op(Opcodes.LCONST_0 + (int) value);
        } else {
            code.visitLdcInsn(value);
        }
    }

    /** Combines the long on the stack with a constant. */
    void withLong(int opcode, long value) {
        pushLong(value);
        op(opcode);
    }

    void addLong(long value) {
        if (value != 0) {
            withLong(Opcodes.LADD, value);
        }
    }

    void pushObject(Object value, Class<?> type) {
        Integer index = constantIndexes.get(value);
        if (index == null) {
            index = constants.size();
            constantIndexes.put(value, index);
            constants.add(value);
            constantTypes.add(Type.getType(type));
        }
        code.visitFieldInsn(
                Opcodes.GETSTATIC, name, "c" + index, constantTypes.get(index).getDescriptor());
    }

    void invokeStatic(Class<?> owner, String method, String descriptor) {
        code.visitMethodInsn(Opcodes.INVOKESTATIC, Type.getInternalName(owner), method, descriptor, false);
    }

    void invokeVirtual(Class<?> owner, String method, String descriptor) {
        code.visitMethodInsn(Opcodes.INVOKEVIRTUAL, Type.getInternalName(owner), method, descriptor, false);
    }

    void getField(Class<?> owner, String field, Class<?> type) {
        code.visitFieldInsn(Opcodes.GETFIELD, Type.getInternalName(owner), field, Type.getDescriptor(type));
    }

    void putField(Class<?> owner, String field, Class<?> type) {
        code.visitFieldInsn(Opcodes.PUTFIELD, Type.getInternalName(owner), field, Type.getDescriptor(type));
    }

    /** Loads the class and returns its one instance, or null if the method is too long. */
    @Nullable
    Routine load() {
        Label end = new Label();
        code.visitLabel(end);
        if (end.getOffset() > MAX_BYTES) {
            return null;
        }
        code.visitMaxs(MAX_STACK, localSlots);
        writeConstructor();
        writeInitializer();
        Object[] data = constants.toArray(new Object[constants.size() + 1]);
        try {
            MethodHandles.lookup().defineHiddenClassWithClassData(writer.toByteArray(), data, true);
        } catch (IllegalAccessException impossible) {
            throw new LinkageError("a class of this package was refused", impossible);
        }
        return (Routine) data[constants.size()];
    }

    private void writeConstructor() {
        MethodVisitor init = writer.visitMethod(0, "<init>", "()V", null, null);
        init.visitVarInsn(Opcodes.ALOAD, 0);
        init.visitMethodInsn(Opcodes.INVOKESPECIAL, ROUTINE, "<init>", "()V", false);
        init.visitInsn(Opcodes.RETURN);
        init.visitMaxs(1, 1);
    }

    /** Takes the constants from the class data, and leaves the instance after them. */
    private void writeInitializer() {
        String handles = Type.getInternalName(MethodHandles.class);
        String lookup = Type.getDescriptor(MethodHandles.Lookup.class);
        MethodVisitor init = writer.visitMethod(ACC_STATIC, "<clinit>", "()V", null, null);
        init.visitMethodInsn(Opcodes.INVOKESTATIC, handles, "lookup", "()" + lookup, false);
        init.visitLdcInsn("_");
        init.visitLdcInsn(Type.getType(Object.class));
        String classData = "(" + lookup + "Ljava/lang/String;Ljava/lang/Class;)Ljava/lang/Object;";
        init.visitMethodInsn(Opcodes.INVOKESTATIC, handles, "classData", classData, false);
        init.visitTypeInsn(Opcodes.CHECKCAST, "[Ljava/lang/Object;");
        for (int index = 0; index < constants.size(); index++) {
            Type type = constantTypes.get(index);
            writer.visitField(ACC_STATIC | ACC_FINAL, "c" + index, type.getDescriptor(), null, null);
            init.visitInsn(Opcodes.DUP);
            init.visitLdcInsn(index);
            init.visitInsn(Opcodes.AALOAD);
            init.visitTypeInsn(Opcodes.CHECKCAST, type.getInternalName());
            init.visitFieldInsn(Opcodes.PUTSTATIC, name, "c" + index, type.getDescriptor());
        }
        init.visitLdcInsn(constants.size());
        init.visitTypeInsn(Opcodes.NEW, name);
        init.visitInsn(Opcodes.DUP);
        init.visitMethodInsn(Opcodes.INVOKESPECIAL, name, "<init>", "()V", false);
        init.visitInsn(Opcodes.AASTORE);
        init.visitInsn(Opcodes.RETURN);
        init.visitMaxs(4, 0);
    }
}
