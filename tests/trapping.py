"""Once this is imported, numba makes code that ends the process at a signed sum, difference or product that overflows.

numba marks those operations `nsw`, which lets LLVM assume that they never do. Use it with an empty cache.
"""

from llvmlite import ir


def _trap_if(module):
    if "trap_if" not in module.globals:
        function = ir.Function(module, ir.FunctionType(ir.VoidType(), [ir.IntType(1)]), "trap_if")
        function.linkage = "linkonce_odr"
        builder = ir.IRBuilder(function.append_basic_block())
        with builder.if_then(function.args[0], likely=False):
            builder.call(module.declare_intrinsic("llvm.trap", fnty=ir.FunctionType(ir.VoidType(), [])), [])
        builder.ret_void()
    return module.globals["trap_if"]


def _checked(operation):
    unchecked = getattr(ir.IRBuilder, operation)

    def build(builder, left, right, name="", flags=()):
        if "nsw" in flags:
            both = getattr(builder, f"s{operation}_with_overflow")(left, right)
            builder.call(_trap_if(builder.module), [builder.extract_value(both, 1)])
        return unchecked(builder, left, right, name, flags)

    return build


for each in ("add", "sub", "mul"):
    setattr(ir.IRBuilder, each, _checked(each))
