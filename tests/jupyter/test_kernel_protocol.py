import jupyter_kernel_test


class TestProtocol(jupyter_kernel_test.KernelTests):
    kernel_name = "esokernel"
    language_name = "esokernel"
    file_extension = ".txt"
    code_hello_world = '%lang labyrinth\n"hello, world"PQ'
    code_generate_error = "%lang nothing"
    code_inspect_sample = "%lang"
    completion_samples = ({"text": "%la", "matches": {"%lang"}},)
    complete_code_samples = ("%lang eso2d", "v\n@\n")
    incomplete_code_samples = ("v", "%input 1")
    code_display_data = ({"code": "%lang eso2d\n@", "mime": "text/html"},)
